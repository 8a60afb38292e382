// Internal: for the npaths commands only, and free to change in any release.
export * from './alternatives.js';
export * from './context.js';
export * from './counter.js';
export * from './dates.js';
export * from './destination.js';
export * from './facts.js';
export * from './help.js';
export * from './lookup.js';
export * from './name-date.js';
export * from './parse.js';
export * from './prefetch.js';
export * from './regex.js';
export * from './regex-slips.js';
export * from './strftime.js';
export * from './template.js';
export * from './text-variable.js';
