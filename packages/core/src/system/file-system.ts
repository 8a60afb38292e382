import type { BigIntStats } from 'node:fs';
import type { Path } from '../paths/bytes.js';
import { errorCode } from '../paths/errors.js';
import { forEachConcurrently, jobsFor } from './concurrency.js';
import type { LibcFunction, SystemPath } from './libc.js';

interface Calls {
  open(path: SystemPath, flags: string | number, mode?: number): Promise<number>;
  close(fd: number): Promise<void>;
  read(fd: number, bytes: Uint8Array, offset: number, length: number, position: number | null): Promise<number>;
  write(fd: number, bytes: Uint8Array, offset: number, length: number, position: number | null): Promise<number>;
  fsync(fd: number): Promise<void>;
  ftruncate(fd: number, length: number): Promise<void>;
  fchmod(fd: number, mode: number): Promise<void>;
  fchown(fd: number, uid: number, gid: number): Promise<void>;
  futimes(fd: number, atime: string, mtime: string): Promise<void>;
  fstat(fd: number, options: { bigint: true }): Promise<BigIntStats>;
  stat(path: SystemPath, options: { bigint: true }): Promise<BigIntStats>;
  lstat(path: SystemPath, options: { bigint: true }): Promise<BigIntStats>;
  access(path: SystemPath, mode: number): Promise<void>;
  mkdir(path: SystemPath, mode: number): Promise<void>;
  rename(from: SystemPath, to: SystemPath): Promise<void>;
  link(from: SystemPath, to: SystemPath): Promise<void>;
  unlink(path: SystemPath): Promise<void>;
}

/**
 * The calls of `fs`, so that one piece of code serves local disks and shares. For a local disk the calls block, which
 * is several times cheaper. For a share they overlap in Node's thread pool.
 */
export interface FileSystem extends Calls {
  /** How many requests may be in flight. */
  readonly jobs: number;
  /** Runs the task on each item, `jobs` at a time. It throws the error of the earliest item, as a plain loop would. */
  forEach<T>(items: readonly T[], task: (item: T, index: number) => Promise<unknown>): Promise<void>;
  /** Calls a function of the C library. */
  call(libcFunction: LibcFunction, ...args: unknown[]): Promise<number>;
}

type Call = (...args: unknown[]) => unknown;

const NAMES =
  'open close read write fsync ftruncate fchmod fchown futimes fstat stat lstat access mkdir rename link unlink';

/** For a single request, or for what is known to be local. */
export const blockingFileSystem: FileSystem = fileSystemFor(1);

/** The one that suits the slowest of these folders' volumes, or what `-j` asked for. It measures, so ask once. */
export function fileSystemAt(...folders: Path[]): FileSystem {
  return fileSystemFor(Math.max(1, ...Array.from(new Set(folders), (folder) => jobsFor(folder))));
}

function fileSystemFor(jobs: number): FileSystem {
  const fs = process.getBuiltinModule('node:fs') as unknown as Record<string, Call>;
  const calls = NAMES.split(' ').map((name) => [name, jobs === 1 ? blocking(fs[`${name}Sync`]!) : pooled(fs[name]!)]);
  return {
    ...(Object.fromEntries(calls) as Calls),
    jobs,
    forEach: (items, task) => forEachConcurrently(items, jobs, task),
    call: async (libcFunction, ...args) => (jobs === 1 ? libcFunction(...args) : libcFunction.inPool(...args)),
  };
}

function blocking(call: Call): Call {
  return (...args) => new Promise((resolve) => resolve(call(...args)));
}

function pooled(call: Call): Call {
  return (...args) =>
    new Promise((resolve, reject) =>
      call(...args, (error: Error | null, result: unknown) => (error ? reject(error) : resolve(result))),
    );
}

// What FAT and the like answer, having nowhere to keep a mode.
const NO_ATTRIBUTES = new Set(['EPERM', 'ENOTSUP', 'ENOSYS']);

export function ignoreIfUnsupported(error: unknown): void {
  if (!NO_ATTRIBUTES.has(errorCode(error) ?? '')) throw error;
}

/** A time for `utimes`. It is text, because Node takes a negative number, a time before 1970, to mean now. */
export function seconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds / 1000n) / 1e6);
}
