import type { Watcher } from '@npaths/core/internal';
import type { Command } from '../arguments/command.js';
import type { SharedOptions } from '../arguments/shared-options.js';
import type { Output } from '../output/output.js';
import type { Reporter } from '../output/reporter.js';

/** One run of a command: its arguments, its output and its messages. */
export interface Invocation<Options = unknown> {
  readonly command: Command;
  readonly args: readonly string[];
  readonly options: Options & SharedOptions;
  readonly operands: readonly string[];
  readonly words: readonly string[];
  readonly output: Output;
  readonly reporter: Reporter;
  readonly watcher: Watcher;
}
