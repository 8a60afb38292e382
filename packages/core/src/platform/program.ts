import type { Readable, Writable } from 'node:stream';
import type { Result } from 'execa';
import { causeOf, pathError } from '../paths/errors.js';
import { platform } from './index.js';

/** A descriptor, or what execa calls the two other choices. */
export type Stream = number | 'ignore' | 'inherit';

export interface ProgramFailure {
  /** Reads on from the program's name. */
  readonly cause: string;
  /** Whether it would fail the same way whatever its arguments. */
  readonly isUnrunnable: boolean;
}

export interface ProgramResult {
  readonly failure: ProgramFailure | undefined;
  /** The first line on its stderr. */
  readonly message: string;
}

export interface RunningProgram {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly result: Promise<ProgramResult>;
  readonly stop: () => void;
}

type Outcome = Pick<Result, 'failed' | 'code' | 'exitCode' | 'signal' | 'cause'>;

const START_FAILURES: Record<string, string> = {
  ENOENT: 'was not found',
  EACCES: 'cannot be run (permission denied)',
  E2BIG: 'cannot be given so much: the arguments are too long for one command line',
};

/** Runs a program without a shell. With a `pipe` for its stderr, what it says there is returned instead of shown. */
export async function runProgram(
  [program, ...args]: readonly string[],
  streams: readonly [Stream, Stream, Stream | 'pipe'],
  cancelSignal?: AbortSignal,
): Promise<ProgramResult> {
  const file = locate(program!, args);
  if (typeof file !== 'string') return { failure: file, message: '' };
  const { execa } = await import('execa');
  // execa takes any descriptor, though its types list only the first few.
  const stdio = streams as unknown as 'inherit';
  return resultOf(await execa(file, args, { stdio, reject: false, cancelSignal }));
}

/** Starts a program with a pipe at each end. Read `stdout` as an async iterable. */
export async function startProgram([program, ...args]: readonly string[]): Promise<RunningProgram> {
  const file = locate(program!, args);
  if (typeof file !== 'string') {
    const { PassThrough, Readable } = process.getBuiltinModule('node:stream');
    const result = Promise.resolve({ failure: file, message: '' });
    return { stdin: new PassThrough().resume(), stdout: Readable.from([]), result, stop: () => {} };
  }
  const { execa } = await import('execa');
  const child = execa(file, args, { reject: false, buffer: { stdout: false } });
  // Without a listener, execa and Node would throw away what has not been asked for yet.
  child.stdout.on('readable', () => {});
  const stop = (): void => {
    child.kill('SIGKILL');
    child.stdout.destroy();
  };
  return { stdin: child.stdin, stdout: child.stdout, result: child.then(resultOf), stop };
}

/** Node would pass other bytes than these, and the program would act on the wrong name. */
export function checkArguments(words: readonly string[], hint: string = ''): void {
  const word = words.find((candidate) => !candidate.isWellFormed() || candidate.includes('\0'));
  if (word !== undefined) throw pathError(word, `is not UTF-8, so it cannot be passed as an argument${hint}`);
}

/** On Windows, execa would search the working folder, and hand what it does not find to cmd.exe. */
function locate(program: string, args: readonly string[]): string | ProgramFailure {
  const file = platform.findProgram(program);
  if (file === undefined) return { cause: START_FAILURES.ENOENT!, isUnrunnable: true };
  const cause = platform.whyUnsafe?.(file, args);
  return cause === undefined ? file : { cause, isUnrunnable: false };
}

function resultOf(outcome: Outcome & { stderr?: string }): ProgramResult {
  return { failure: failureOf(outcome), message: (outcome.stderr ?? '').trim().split('\n', 1)[0]!.trim() };
}

function failureOf({ failed, code = '', exitCode, signal, cause }: Outcome): ProgramFailure | undefined {
  if (!failed) return undefined;
  if (signal) return { cause: `was killed by ${signal}`, isUnrunnable: false };
  if (exitCode !== undefined) return { cause: `failed with exit status ${exitCode}`, isUnrunnable: false };
  return {
    cause: START_FAILURES[code] ?? `could not be started (${causeOf(cause)})`,
    isUnrunnable: code === 'ENOENT' || code === 'EACCES',
  };
}
