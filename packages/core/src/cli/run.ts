import { setJobs } from '../system/concurrency.js';
import { detachStandardStreams } from '../system/libc.js';
import type { Watcher } from '../system/watcher.js';
import { allOptions, type Command, type OptionsOf } from './command.js';
import { describeFailure } from './failure.js';
import { bashCompletions, zshCompletions } from './help/completions.js';
import { helpText } from './help/help.js';
import { manPage } from './help/man.js';
import { Output } from './output.js';
import { checkCombinations, parseArguments, type GivenOption } from './parse.js';
import { rawArguments } from './raw-arguments.js';
import { Reporter } from './reporter.js';
import { jobsOption, type SharedOptions } from './shared-options.js';
import { SignalWatcher } from './signals.js';
import { setColourMode } from './terminal.js';

/** Set by the bundler. */
declare const NPATHS_VERSION: string;

export const EXIT = { done: 0, gaps: 1, error: 2 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** One start of a command: what it was asked, and its ways to answer. */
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

type Main<Options> = (invocation: Invocation<Options>) => Promise<ExitStatus | void>;

/** Parses the command line, runs `main`, and turns whatever happens into a message and an exit status. */
export function runCommand<C extends Command>(command: C, main: Main<OptionsOf<C>>): void {
  const reporter = new Reporter(command.name);
  const watcher = new SignalWatcher(reporter);
  const fail = (error: unknown): void => {
    reporter.error(describeFailure(error));
    process.exitCode = EXIT.error;
    // A shell stops a loop only if the command died of the signal.
    if (watcher.signal) process.kill(process.pid, watcher.signal);
  };
  // Also the status if the event loop should ever run dry before the work is done.
  process.exitCode = EXIT.error;
  process.on('exit', detachStandardStreams);
  // All output is written by now, and exiting spares Node its tidying up.
  invoke(command, main, reporter, watcher).then((status) => process.exit(status), fail);
}

async function invoke<Options>(
  command: Command,
  main: Main<Options>,
  reporter: Reporter,
  watcher: Watcher,
): Promise<ExitStatus> {
  const args = rawArguments();
  const parsed = parseArguments(command, args);
  const options = parsed.options as Options & SharedOptions;
  const output = new Output(options);
  // ngroup's own -j counts programs, not requests.
  setJobs(
    allOptions(command).get('jobs') === jobsOption.jobs ? (parsed.options.jobs as number | undefined) : undefined,
  );
  reporter.isQuiet = options.quiet ?? false;
  reporter.isVerbose = parsed.options.verbose === true;
  setColourMode(options.color);
  try {
    const about = await aboutText(command, options);
    if (about !== undefined) {
      output.add(about);
      return EXIT.done;
    }
    checkCombinations(command, options);
    return (await main({ ...parsed, command, args, options, output, reporter, watcher })) ?? EXIT.done;
  } finally {
    reporter.clearProgress();
    output.end();
  }
}

async function aboutText(
  command: Command,
  { help, version, man, completions }: SharedOptions,
): Promise<string | undefined> {
  if (help) return helpText(command);
  if (version) return `${NPATHS_VERSION}\n`;
  if (man) return manPage(command, NPATHS_VERSION);
  if (completions) return completions === 'bash' ? bashCompletions(command) : zshCompletions(command);
  return undefined;
}
