import { constants, fsyncSync, openSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import type * as Koffi from 'koffi';
import { toBytes, type Path } from '../paths/bytes.js';
import { errorCode, tryOr } from '../paths/errors.js';
import { getOrAdd } from './collections.js';
import { STDERR, STDOUT, tryTo } from './io.js';
import { loadPackage, once } from './lazy.js';

export type SystemPath = string | Buffer;

/** A function of one of the system's libraries. */
export interface LibcFunction {
  (...args: unknown[]): number;
  /** Makes the call in Node's thread pool. */
  inPool(...args: unknown[]): Promise<number>;
}

interface KoffiFunction {
  (...args: unknown[]): number;
  async(...args: unknown[]): void;
}

/** Gives the error that a result stands for, if any. */
type ErrorCheck = (result: number, name: string) => Error | undefined;

const libraries = new Map<string | null, Koffi.LibraryHandle>();

// koffi is optional, and every caller has a way to do without.
const loadKoffi = once(() => tryOr(() => loadPackage<typeof Koffi>('koffi'), undefined));

/** A function of the C library. A negative result throws the error that `fs` would. */
export function libcFunction(declaration: string): LibcFunction | undefined {
  return nativeFunction(null, declaration, (result, name) =>
    result < 0 ? systemError(-loadKoffi()!.errno(), name) : undefined,
  );
}

/**
 * Gives nothing without koffi, or if this system lacks the function. The first call loads koffi, which takes 20 ms.
 * A `library` of null is the running program.
 */
export function nativeFunction(
  library: string | null,
  declaration: string,
  check?: ErrorCheck,
): LibcFunction | undefined {
  const koffi = loadKoffi();
  const bind = (): KoffiFunction => getOrAdd(libraries, library, () => koffi!.load(library)).func(declaration);
  const call = koffi && tryOr(bind, undefined);
  if (call === undefined) return undefined;
  const name = /(\w+)\(/.exec(declaration)![1]!;
  const blocking = (...args: unknown[]): number => {
    const result = call(...args);
    const failure = check?.(result, name);
    if (failure) throw failure;
    return result;
  };
  const inPool = (...args: unknown[]): Promise<number> =>
    new Promise((resolve, reject) =>
      call.async(...args, (error: Error | null, result: number) => {
        const failure = error ?? check?.(result, name);
        if (failure) reject(failure);
        else resolve(result);
      }),
    );
  return Object.assign(blocking, { inPool });
}

/** `errno` is libuv's number, which is negative. */
export function systemError(errno: number, syscall: string): Error {
  const code = getSystemErrorName(errno);
  return Object.assign(new Error(code), { code, errno, syscall });
}

/** The form of a path for a `const char *`. */
export function cPath(path: Path): SystemPath {
  return path.isWellFormed() ? path : toBytes(`${path}\0`);
}

/**
 * Call as the last listener of `exit`. koffi's exit handler syncs stdout and stderr, and deadlocks if that fails, so the
 * process ends without it. Only a normal exit writes a profile, and for that both streams are pointed at /dev/null.
 */
export function skipKoffiExitHandler(status: number): void {
  if (libraries.size === 0) return;
  const isProfiled = Boolean(process.env.NODE_V8_COVERAGE) || process.execArgv.some((flag) => flag.includes('prof'));
  if (!isProfiled) libcFunction('int _exit(int)')?.(status);
  for (const fd of [STDOUT, STDERR]) pointAtDevNull(fd);
}

/** For the library, which must leave the exit to its caller: only a stream that cannot be synced is pointed away. */
export const guardKoffiExitHandler = once(() =>
  process.on('exit', () => {
    for (const fd of libraries.size > 0 ? [STDOUT, STDERR] : []) {
      try {
        fsyncSync(fd);
      } catch (error) {
        // A pipe or a terminal answers this, and koffi expects it.
        if (errorCode(error) !== 'EINVAL') pointAtDevNull(fd);
      }
    }
  }),
);

function pointAtDevNull(fd: number): void {
  tryTo(() => libcFunction('int dup2(int, int)')?.(openSync('/dev/null', constants.O_WRONLY), fd));
}
