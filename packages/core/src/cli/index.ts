// Internal: for the npaths commands only, and free to change in any release.
export { filterPaths, PathFilter } from '../paths/filter.js';
export * from './command.js';
export * from './data-operands.js';
export * from './example-line.js';
export type { Habits } from './habits.js';
export * from './input.js';
export * from './journal-commands.js';
export { isMissing } from './list-hints.js';
export * from './move-files.js';
export * from './option.js';
export * from './output.js';
export type { HelpSettings, Pages } from './pages.js';
export { parseArguments } from './parse.js';
export * from './read-file.js';
export * from './reporter.js';
export * from './run.js';
export * as shared from './shared-options.js';
export * from './terminal.js';
