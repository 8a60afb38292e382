import { once } from './lazy.js';
import { libcFunction, terminated, type LibcFunction, type SystemPath } from './libc.js';

export interface ExclusiveRename {
  (from: SystemPath, to: SystemPath): void;
  inPool(from: SystemPath, to: SystemPath): Promise<unknown>;
}

export const RENAMEAT2 = 'int renameat2(int, const char *, int, const char *, unsigned int)';
export const AT_FDCWD = -100;
export const RENAME_NOREPLACE = 1;
const RENAME_EXCL = 4;
// musl has had a renameat2 wrapper only since 1.2.6, so the call is made by its number there.
const RENAMEAT2_NUMBERS: Partial<Record<NodeJS.Architecture, number>> = {
  x64: 316,
  ia32: 353,
  arm: 382,
  arm64: 276,
  riscv64: 276,
  loong64: 276,
};

/** The kernel's rename that fails with `EEXIST` instead of overwriting, where this system has one. */
export const exclusiveRename = once((): ExclusiveRename | undefined => {
  if (process.platform === 'darwin') {
    const call = libcFunction('int renamex_np(const char *, const char *, unsigned int)');
    return call && wrap(call, (from, to) => [from, to, RENAME_EXCL]);
  }
  const call = libcFunction(RENAMEAT2);
  if (call) return wrap(call, (from, to) => [AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE]);
  const number = process.platform === 'linux' ? RENAMEAT2_NUMBERS[process.arch] : undefined;
  const raw = number && libcFunction('long syscall(long, long, const char *, long, const char *, long)');
  return raw ? wrap(raw, (from, to) => [number, AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE]) : undefined;
});

function wrap(call: LibcFunction, argumentsOf: (from: SystemPath, to: SystemPath) => unknown[]): ExclusiveRename {
  return Object.assign(
    (from: SystemPath, to: SystemPath) => void call(...argumentsOf(terminated(from), terminated(to))),
    {
      inPool: (from: SystemPath, to: SystemPath) => call.inPool(...argumentsOf(terminated(from), terminated(to))),
    },
  );
}
