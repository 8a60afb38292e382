import { getSystemErrorMap } from 'node:util';
import type { Path } from './bytes.js';
import { pathOf, type Spelled } from './name.js';
import { display } from './quote.js';

/** What went wrong, for programs. The README of this package explains each code, and none is ever renamed. */
export type ErrorCode =
  | 'NPATHS_INVALID'
  | 'NPATHS_NOT_FOUND'
  | 'NPATHS_CONFLICT'
  | 'NPATHS_CHANGED'
  | 'NPATHS_SYSTEM'
  | 'NPATHS_ROLLED_BACK'
  | 'NPATHS_UNFINISHED'
  | 'NPATHS_BUSY'
  | 'NPATHS_JOURNAL'
  | 'NPATHS_NO_RUN'
  | 'NPATHS_INTERRUPTED';

/** What is wrong with one path. */
export interface Problem {
  readonly path: Path;
  readonly code: ErrorCode;
  readonly message: string;
}

export interface NpathsErrorOptions {
  /** By default it follows from `cause`, and is `NPATHS_INVALID` without one. */
  readonly code?: ErrorCode;
  readonly cause?: unknown;
  /** By default those of `cause`. */
  readonly problems?: readonly Problem[];
}

/** An error whose message is written for the user: the path, the cause and what to do about it. */
export class NpathsError extends Error {
  readonly code: ErrorCode;
  readonly problems: readonly Problem[];

  constructor(message?: string, { code, cause, problems }: NpathsErrorOptions = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code ?? codeFor(cause);
    this.problems = problems ?? (cause instanceof NpathsError ? cause.problems : []);
  }

  static {
    // On the prototype, so that the stack has it too.
    this.prototype.name = 'NpathsError';
  }
}

const LISTED_PROBLEMS = 20;
const SHOWN_PATHS = 3;
const SHOWN_LENGTH = 300;
const CAUSES: Record<string, string> = {
  EEXIST: 'already exists',
  ENOENT: 'does not exist (no such file or folder)',
  EISDIR: 'is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EIO: 'input/output error',
};

const FAULT_TYPES = [TypeError, RangeError, ReferenceError, SyntaxError];
// Node and V8 also use those types for input that is too large, wrongly encoded, or has a NUL in a path.
const BAD_INPUT =
  /^Invalid (?:string|array|typed array) length|allocation failed|maximum size exceeded|is greater than 2 GiB|without null bytes|encoded data was not valid/;

/** The code of an error from the system, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof NpathsError ? undefined : (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Whether this is a mistake in the program, and not an error from the system or one that the code throws on purpose. */
export function isBug(error: unknown): boolean {
  if (!(error instanceof Error)) return true;
  return FAULT_TYPES.some((type) => error instanceof type) && !BAD_INPUT.test(error.message);
}

/** Why something failed, without the system call and the mangled path that Node adds. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code, errno, syscall } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error.message;
  return CAUSES[code ?? ''] ?? getSystemErrorMap().get(errno ?? 0)?.[1] ?? error.message;
}

/** A path for a message, cut short if it is very long. */
export function shown(path: Path): string {
  return path.length > SHOWN_LENGTH ? `${display(path.slice(0, SHOWN_LENGTH))}...` : display(path);
}

export function pathError(path: Path, reason: string, { code, cause }: NpathsErrorOptions = {}): NpathsError {
  const problem = { path, code: code ?? codeFor(cause), message: reason };
  return new NpathsError(`${shown(path)}: ${reason}`, { code: problem.code, cause, problems: [problem] });
}

/** Names the path in an error. An NpathsError is complete already, and a bug is thrown on, as no file is at fault. */
export function withPath(path: Path, error: unknown): NpathsError {
  if (isBug(error)) throw error;
  return error instanceof NpathsError ? error : pathError(path, reasonFor(path, error), { cause: error });
}

export function onPath<T>(path: Path, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw withPath(path, error);
  }
}

/** For `catch`: throws the error again, with the path. */
export function failOn(path: Path): (error: unknown) => never {
  return (error) => {
    throw withPath(path, error);
  };
}

/** The result of the action, or `fallback` if it fails. */
export function tryOr<T, F>(action: () => T, fallback: F): T | F {
  try {
    return action();
  } catch {
    return fallback;
  }
}

/** Converts each file, and reports all that fail at once. */
export function mapEach<E extends Spelled, T>(
  files: readonly E[],
  convert: (file: E, index: number) => T,
  outcome?: string,
): T[] {
  const problems = new Problems();
  const results = files.map((file, index) => problems.attempt(pathOf(file), () => convert(file, index)));
  problems.throwIfAny(outcome);
  return results as T[];
}

export function missingCause(path: Path): string {
  const cause = CAUSES.ENOENT!;
  // A launcher such as npx replaces such bytes before the command sees its operands.
  return path.includes('\ufffd') ? `${cause}; if its name is not UTF-8, pipe the list instead` : cause;
}

export function plural(count: number | bigint, noun: string): string {
  return `${withCommas(count)} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** `toLocaleString` would take 25 ms to load its data. */
export function withCommas(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Collects everything that is wrong with a batch, so that one refusal reports it all. The message lists the first few. */
export class Problems {
  private readonly all: Problem[] = [];
  private readonly listed: string[] = [];
  private readonly hints = new Set<string>();
  private firstCause: unknown;

  add(path: Path, reason: string, hint?: string, code: ErrorCode = 'NPATHS_INVALID'): void {
    if (this.all.push({ path, code, message: reason }) <= LISTED_PROBLEMS)
      this.listed.push(`${shown(path)}: ${reason}`);
    if (hint !== undefined) this.hints.add(hint);
  }

  addError(path: Path, error: unknown): void {
    if (isBug(error)) throw error;
    const isOurs = error instanceof NpathsError;
    if (this.all.length === 0) this.firstCause = isOurs ? error.cause : error;
    if (!isOurs) return this.add(path, reasonFor(path, error), undefined, codeFor(error));
    const problem =
      error.problems.length === 1 ? error.problems[0]! : { path, code: error.code, message: error.message };
    if (this.all.push(problem) <= LISTED_PROBLEMS) this.listed.push(error.message);
  }

  /** Runs `action`, and counts its error as a problem of `path`. */
  attempt<T>(path: Path, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.addError(path, error);
      return undefined;
    }
  }

  /** The error has the code and the cause of the first problem. */
  throwIfAny(outcome: string = 'nothing was changed'): void {
    const { all, listed } = this;
    if (all.length === 0) return;
    const lines = all.length === 1 ? [...listed] : [`${all.length} problems; ${outcome}`, ...listed];
    if (all.length > listed.length) lines.push(`and ${all.length - listed.length} more`);
    const message = [...lines, ...this.hints].join('\n  ');
    throw new NpathsError(message, { code: all[0]!.code, cause: this.firstCause, problems: all });
  }
}

function reasonFor(path: Path, error: unknown): string {
  return errorCode(error) === 'ENOENT' ? missingCause(path) : causeOf(error);
}

function codeFor(cause: unknown): ErrorCode {
  if (cause instanceof NpathsError) return cause.code;
  if (errorCode(cause) === 'ENOENT') return 'NPATHS_NOT_FOUND';
  if (errorCode(cause) === 'EEXIST') return 'NPATHS_CONFLICT';
  return cause instanceof Error && 'syscall' in cause ? 'NPATHS_SYSTEM' : 'NPATHS_INVALID';
}

export function withHint(error: unknown, hint: string): unknown {
  if (!(error instanceof NpathsError)) return error;
  const { code, cause, problems } = error;
  return new NpathsError(`${error.message}\n  ${hint}`, { code, cause, problems });
}

/** The first few of some paths. */
export function namePaths(paths: readonly Path[]): string {
  const others = paths.length > SHOWN_PATHS ? ` and ${plural(paths.length - SHOWN_PATHS, 'other')}` : '';
  return paths.slice(0, SHOWN_PATHS).map(shown).join(', ') + others;
}
