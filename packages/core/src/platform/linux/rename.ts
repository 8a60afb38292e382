import { once } from '../../system/lazy.js';
import { cPath, libcFunction } from '../../system/libc.js';
import type { Rename } from '../platform.js';

const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
// musl has had a renameat2 wrapper only since 1.2.6, so the call is made by its number there.
const RENAMEAT2_NUMBERS: Partial<Record<NodeJS.Architecture, number>> = {
  x64: 316,
  ia32: 353,
  arm: 382,
  arm64: 276,
  riscv64: 276,
  loong64: 276,
};

export const exclusiveRename = once((): Rename | undefined => {
  const call = libcFunction('int renameat2(int, const char *, int, const char *, unsigned int)');
  if (call)
    return (from, to, fileSystem) =>
      fileSystem.call(call, AT_FDCWD, cPath(from), AT_FDCWD, cPath(to), RENAME_NOREPLACE);
  const number = process.platform === 'linux' ? RENAMEAT2_NUMBERS[process.arch] : undefined;
  const raw = number && libcFunction('long syscall(long, long, const char *, long, const char *, long)');
  if (!raw) return undefined;
  return (from, to, fileSystem) =>
    fileSystem.call(raw, number, AT_FDCWD, cPath(from), AT_FDCWD, cPath(to), RENAME_NOREPLACE);
});
