import type { BigIntStats } from 'node:fs';

type SystemPath = string | Buffer;

/** The calls of `fs` behind one interface, so that one piece of code serves with and without concurrency. */
export interface FileSystem {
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
  mkdir(path: SystemPath, mode: number): Promise<void>;
  rename(from: SystemPath, to: SystemPath): Promise<void>;
  link(from: SystemPath, to: SystemPath): Promise<void>;
  unlink(path: SystemPath): Promise<void>;
}

type Call = (...args: unknown[]) => unknown;

const NAMES =
  'open close read write fsync ftruncate fchmod fchown futimes fstat stat lstat mkdir rename link unlink'.split(' ');

let blocking: FileSystem | undefined;
let pooled: FileSystem | undefined;

/** For one job the calls block, which is several times cheaper. For more, they run in Node's thread pool. */
export function fileSystemFor(jobs: number): FileSystem {
  const calls = process.getBuiltinModule('node:fs') as unknown as Record<string, Call>;
  if (jobs === 1) {
    return (blocking ??= build((name, args) => new Promise((resolve) => resolve(calls[`${name}Sync`]!(...args)))));
  }
  return (pooled ??= build(
    (name, args) =>
      new Promise((resolve, reject) =>
        calls[name]!(...args, (error: Error | null, result: unknown) => (error ? reject(error) : resolve(result))),
      ),
  ));
}

function build(call: (name: string, args: unknown[]) => Promise<unknown>): FileSystem {
  const entries = NAMES.map((name) => [name, (...args: unknown[]) => call(name, args)]);
  return Object.fromEntries(entries) as FileSystem;
}
