// Templates, with their variables and filters.
export * from './alternatives.js';
export * from './composing-regex.js';
export * from './context.js';
export * from './counter.js';
export * from './dates.js';
export * from './destination.js';
export * from './facts.js';
export * from './find-variable.js';
export * from './help.js';
export * from './padding.js';
export * from './parse.js';
export * from './prefetch.js';
export * from './regex.js';
export * from './strftime.js';
export * from './template.js';
