import type { Watcher } from '../system/watcher.js';
import type { Command } from './command.js';
import type { Output } from './output.js';
import type { Reporter } from './reporter.js';
import type { SharedOptions } from './shared-options.js';
import type { GivenOption } from './split-arguments.js';

/** One run of a command: its arguments, its output and its messages. */
export interface Invocation<Options = unknown> {
  readonly command: Command;
  readonly args: readonly string[];
  readonly options: Options & SharedOptions;
  readonly operands: readonly string[];
  readonly given: readonly GivenOption[];
  readonly output: Output;
  readonly reporter: Reporter;
  readonly watcher: Watcher;
}
