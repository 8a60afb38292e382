// Running a command: its options, its input list and its output.
export type { Command, OptionsOf } from './arguments/command.js';
export { choice, count, flag, integer, list, restOfLine, size, text, type Option } from './arguments/option.js';
export type { HelpSettings, Pages } from './arguments/pages.js';
export { parseArguments } from './arguments/parse.js';
export { isStdinOperand, listFolder, readList, usageError } from './input/input.js';
export { findGitFiles } from './moves/git-folders.js';
export { runJournalCommand } from './moves/journal-commands.js';
export { moveFiles } from './moves/move-files.js';
export { Output } from './output/output.js';
export { Reporter } from './output/reporter.js';
export { columnsOf, isTerminal, paint, writeToStream } from './output/terminal.js';
export type { Invocation } from './process/invocation.js';
export { EXIT, runCommand, type ExitStatus } from './process/run.js';
export * as shared from './arguments/shared-options.js';
