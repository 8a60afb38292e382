import { causeOf, pathError } from '../paths/errors.js';

/** A descriptor, or what execa calls the two other choices. */
export type Stream = number | 'ignore' | 'inherit';

export interface ProgramFailure {
  /** Reads on from the program's name. */
  readonly cause: string;
  /** Whether it would fail the same way whatever its arguments. */
  readonly isUnrunnable: boolean;
}

const START_FAILURES: Record<string, string> = {
  ENOENT: 'was not found',
  EACCES: 'cannot be run (permission denied)',
  E2BIG: 'cannot be given so much: the arguments are too long for one command line',
};

/** Runs a program without a shell, and returns how it failed, if it did. */
export async function runProgram(
  [program, ...args]: readonly string[],
  streams: readonly [Stream, Stream, Stream],
  cancelSignal?: AbortSignal,
): Promise<ProgramFailure | undefined> {
  const { execa } = await import('execa');
  // execa takes any descriptor, though its types list only the first few.
  const stdio = streams as unknown as 'inherit';
  const result = await execa(program!, args, { stdio, reject: false, cancelSignal });
  if (!result.failed) return undefined;
  const { code = '', exitCode, signal } = result;
  if (signal) return { cause: `was killed by ${signal}`, isUnrunnable: false };
  if (exitCode !== undefined) return { cause: `failed with exit status ${exitCode}`, isUnrunnable: false };
  return {
    cause: START_FAILURES[code] ?? `could not be started (${causeOf(result.cause)})`,
    isUnrunnable: code === 'ENOENT' || code === 'EACCES',
  };
}

/** Node would pass other bytes than these, and the program would act on the wrong name. */
export function checkArguments(words: readonly string[], hint: string = ''): void {
  const word = words.find((candidate) => !candidate.isWellFormed() || candidate.includes('\0'));
  if (word !== undefined) throw pathError(word, `is not UTF-8, so it cannot be passed as an argument${hint}`);
}
