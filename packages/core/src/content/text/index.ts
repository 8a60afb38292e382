export * from './csv.js';
export * from './encoding.js';
export * from './header.js';
export * from './layout.js';
export * from './records.js';
export * from './text.js';
