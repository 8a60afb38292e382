import { constants, fsyncSync, openSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import type * as Koffi from 'koffi';
import { errorCode } from '../paths/errors.js';
import { STDERR, STDOUT, tryTo } from './io.js';
import { loadPackage, once } from './lazy.js';

export type SystemPath = string | Buffer;

/** A function of the C library. A negative result throws the error that `fs` would. */
export interface LibcFunction {
  (...args: unknown[]): number;
  /** Makes the call in Node's thread pool. */
  inPool(...args: unknown[]): Promise<number>;
}

interface KoffiFunction {
  (...args: unknown[]): number;
  async(...args: unknown[]): void;
}

const TERMINATOR = Buffer.alloc(1);

let isLoaded = false;

const libc = once(() => {
  try {
    const koffi = loadPackage<typeof Koffi>('koffi');
    isLoaded = true;
    return { koffi, library: koffi.load(null) };
  } catch {
    // koffi is optional, and every caller has a way to do without.
    return undefined;
  }
});

/** Gives nothing without koffi, or if this system lacks the function. The first call loads koffi, which takes 20 ms. */
export function libcFunction(declaration: string): LibcFunction | undefined {
  let call: KoffiFunction | undefined;
  try {
    call = libc()?.library.func(declaration);
  } catch {
    return undefined;
  }
  if (call === undefined) return undefined;
  const bound = call;
  const name = /(\w+)\(/.exec(declaration)![1]!;
  const blocking = (...args: unknown[]): number => {
    const result = bound(...args);
    if (result < 0) throw lastError(name);
    return result;
  };
  const inPool = (...args: unknown[]): Promise<number> =>
    new Promise((resolve, reject) =>
      bound.async(...args, (error: Error | null, result: number) =>
        error || result < 0 ? reject(error ?? lastError(name)) : resolve(result),
      ),
    );
  return Object.assign(blocking, { inPool });
}

/** The form of a path for a `const char *`. */
export function terminated(path: SystemPath): SystemPath {
  return typeof path === 'string' ? path : Buffer.concat([path, TERMINATOR]);
}

/**
 * Call as the last listener of `exit`. koffi's exit handler syncs stdout and stderr, and deadlocks if that fails, so the
 * process ends without it. Only a normal exit writes a profile, and for that both streams are pointed at /dev/null.
 */
export function skipKoffiExitHandler(status: number): void {
  if (!isLoaded) return;
  const isProfiled = Boolean(process.env.NODE_V8_COVERAGE) || process.execArgv.some((flag) => flag.includes('prof'));
  if (!isProfiled) libcFunction('int _exit(int)')?.(status);
  for (const fd of [STDOUT, STDERR]) pointAtDevNull(fd);
}

/** For the library, which must leave the exit to its caller: only a stream that cannot be synced is pointed away. */
export const guardKoffiExitHandler = once(() =>
  process.on('exit', () => {
    for (const fd of isLoaded ? [STDOUT, STDERR] : []) {
      try {
        fsyncSync(fd);
      } catch (error) {
        // A pipe or a terminal answers this, and koffi expects it.
        if (errorCode(error) !== 'EINVAL') pointAtDevNull(fd);
      }
    }
  }),
);

/** Syncs the whole filesystem that holds an open file, where this system can. */
export const syncFilesystem = once(() => libcFunction('int syncfs(int)'));

function pointAtDevNull(fd: number): void {
  tryTo(() => libcFunction('int dup2(int, int)')?.(openSync('/dev/null', constants.O_WRONLY), fd));
}

function lastError(syscall: string): Error {
  const errno = -libc()!.koffi.errno();
  const code = getSystemErrorName(errno);
  return Object.assign(new Error(code), { code, errno, syscall });
}
