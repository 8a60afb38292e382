import { existsSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { Path } from './bytes.js';
import { display } from './quote.js';

/** An error whose message is written for the user: the path, the cause and the way out. */
export class NpathsError extends Error {}

const LISTED_PROBLEMS = 20;
const SHOWN_LENGTH = 300;
const CAUSES: Record<string, string> = {
  EEXIST: 'already exists',
  ENOENT: 'does not exist (no such file or folder)',
  EISDIR: 'is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EIO: 'input/output error',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why something failed, without the system call and the mangled path that Node adds. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code, errno, syscall } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error.message;
  return CAUSES[code ?? ''] ?? getSystemErrorMap().get(errno ?? 0)?.[1] ?? error.message;
}

/** A path for a message, cut short if it would drown the rest. */
export function shown(path: Path): string {
  return path.length > SHOWN_LENGTH ? `${display(path.slice(0, SHOWN_LENGTH))}...` : display(path);
}

export function pathError(path: Path, cause: string): NpathsError {
  return new NpathsError(`${shown(path)}: ${cause}`);
}

/** Names the path in an error from the system. An error of our own says all that it needs to already. */
export function withPath(path: Path, error: unknown): NpathsError {
  if (error instanceof NpathsError) return error;
  return pathError(path, errorCode(error) === 'ENOENT' ? missingCause(path) : causeOf(error));
}

export function onPath<T>(path: Path, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw withPath(path, error);
  }
}

export function missingCause(path: Path): string {
  const cause = CAUSES.ENOENT!;
  // A launcher such as npx replaces such bytes before the command sees its operands.
  if (path.includes('\ufffd')) return `${cause}; if its name is not UTF-8, pipe the list instead`;
  const form = ['NFC', 'NFD'].find((name) => path.normalize(name) !== path && existsSync(path.normalize(name)));
  return form ? `${cause}; a name that looks the same does, with its accents in Unicode's form ${form}` : cause;
}

export function plural(count: number | bigint, noun: string): string {
  return `${withCommas(count)} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** `toLocaleString` would take 25 ms to load its data. */
export function withCommas(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Counts everything that is wrong with a batch and keeps the first few, so that one refusal tells all. */
export class Problems {
  private count = 0;
  private readonly listed: string[] = [];
  private readonly hints = new Set<string>();

  add(path: Path, cause: string, hint?: string): void {
    if (this.count++ < LISTED_PROBLEMS) this.listed.push(`${shown(path)}: ${cause}`);
    if (hint !== undefined) this.hints.add(hint);
  }

  addError(path: Path, error: unknown): void {
    if (this.count++ < LISTED_PROBLEMS) this.listed.push(withPath(path, error).message);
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

  throwIfAny(outcome: string = 'nothing was changed'): void {
    if (this.count === 0) return;
    const unlisted = this.count - this.listed.length;
    const lines = this.count === 1 ? [...this.listed] : [`${this.count} problems; ${outcome}`, ...this.listed];
    if (unlisted > 0) lines.push(`and ${unlisted} more`);
    throw new NpathsError([...lines, ...this.hints].join('\n  '));
  }
}
