import { inspect } from 'node:util';
import {
  causeOf,
  isBug,
  NpathsError,
  platform,
  setJobs,
  skipKoffiExitHandler,
  useRelativePaths,
  type Watcher,
} from '@npaths/core/internal';
import { allOptions, checkCombinations, type Command, type OptionsOf } from '../arguments/command.js';
import { requestedPage } from '../arguments/pages.js';
import { parseArguments, rawArguments } from '../arguments/parse.js';
import { jobsOption, type SharedOptions } from '../arguments/shared-options.js';
import { Output } from '../output/output.js';
import { Reporter } from '../output/reporter.js';
import { setColourMode } from '../output/terminal.js';
import type { Invocation } from './invocation.js';
import { SignalWatcher } from './signals.js';

export const EXIT = { done: 0, found: 1, error: 2 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

type Main<Options> = (invocation: Invocation<Options>) => Promise<ExitStatus | void>;

/** Parses the command line, runs `main`, and turns whatever happens into a message and an exit status. */
export function runCommand<C extends Command>(command: C, main: Main<OptionsOf<C>>): void {
  useRelativePaths();
  const reporter = new Reporter(command.name);
  const watcher = new SignalWatcher(reporter);
  const run = async (): Promise<ExitStatus> => invoke(createInvocation<OptionsOf<C>>(command, reporter, watcher), main);
  const succeed = (status: ExitStatus): void => {
    prepareExit();
    // All output is written by now, and `exit` skips Node's slower clean-up.
    process.exit(watcher.hasFailed ? EXIT.error : status);
  };
  const fail = (error: unknown): void => {
    reporter.error(describeFailure(error, error instanceof NpathsError ? reporter.explainRefusal?.(error) : undefined));
    process.exitCode = EXIT.error;
    prepareExit();
    // A shell stops a loop only if the command died of the signal.
    if (watcher.signal) platform.dieOf?.(watcher.signal);
  };
  // This is also the status if the event loop should empty before the work is done.
  process.exitCode = EXIT.error;
  process.once('beforeExit', prepareExit);
  // Node would exit with 1, which means a gap.
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit(EXIT.error);
  });
  // Files that load on demand import from this one, which must have run to its end by then.
  Promise.resolve().then(run).then(succeed, fail);
}

/** The listener may end the process, so it is added after all others. */
function prepareExit(): void {
  process.on('exit', skipKoffiExitHandler);
}

function createInvocation<Options>(command: Command, reporter: Reporter, watcher: Watcher): Invocation<Options> {
  const args = rawArguments();
  const parsed = parseArguments(command, args);
  const options = parsed.options as Options & SharedOptions;
  // ngroup's own -j counts programs, not requests.
  setJobs(
    allOptions(command).get('jobs') === jobsOption.jobs ? (parsed.options.jobs as number | undefined) : undefined,
  );
  setColourMode(options.color);
  reporter.isQuiet = options.quiet ?? false;
  reporter.isVerbose = parsed.options.verbose === true;
  return { ...parsed, command, args, options, output: new Output(options), reporter, watcher };
}

async function invoke<Options>(invocation: Invocation<Options>, main: Main<Options>): Promise<ExitStatus> {
  const { command, options, output, reporter } = invocation;
  try {
    const page = requestedPage(invocation);
    if (page !== undefined) {
      output.add(page);
      return EXIT.done;
    }
    checkCombinations(command, options);
    return (await main(invocation)) ?? EXIT.done;
  } finally {
    reporter.clearProgress();
    output.end();
  }
}

/** The message for the error that ended a command. A bug is called one, also when a rollback has wrapped it. */
export function describeFailure(error: unknown, hint?: string): string {
  let origin = error;
  while (origin instanceof NpathsError && origin.cause !== undefined) origin = origin.cause;
  const lines = [isBug(error) ? `unexpected ${String(error)}` : causeOf(error)];
  if (hint !== undefined) lines.push(`  ${hint}`);
  const showsStack = Boolean(process.env.NPATHS_DEBUG);
  if (isBug(origin)) lines.push(...askForReport(showsStack));
  if (showsStack) lines.push(inspect(error, { depth: 5 }));
  return lines.join('\n');
}

function askForReport(showsStack: boolean): string[] {
  return [
    '  This is a bug in npaths. Please report it, and include:',
    '  - the command line, this whole message, and what --version prints',
    `  - that this is Node ${process.version} on ${process.platform} ${process.arch}, and the kind of disk or share`,
    `  - the stack ${showsStack ? 'below' : 'that NPATHS_DEBUG=1 prints'}`,
  ];
}
