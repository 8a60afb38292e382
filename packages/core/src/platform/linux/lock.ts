import { errorCode } from '../../paths/errors.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import type { Platform } from '../platform.js';
import { posix } from '../posix/index.js';

const F_OFD_SETLK = 37;
const LOCKS = { shared: 0n, exclusive: 1n };

// On these processors a struct flock is four 64-bit words: the kind of lock, its start, its length and a process ID.
const fcntl = once(() =>
  process.platform === 'linux' && ['x64', 'arm64', 'riscv64', 'loong64'].includes(process.arch)
    ? libcFunction('int fcntl(int, int, const void *)')
    : undefined,
);

/** On CIFS a lock keeps others from reading what it covers, so this covers one byte far past the end of the file. */
export const tryLock: Platform['tryLock'] = (fd, mode) => {
  const call = fcntl();
  if (call === undefined) return posix.tryLock(fd, mode);
  const range = Buffer.from(BigInt64Array.of(LOCKS[mode], 2n ** 62n, 1n, 0n).buffer);
  try {
    call(fd, F_OFD_SETLK, range);
    return 'locked';
  } catch (error) {
    return errorCode(error) === 'EAGAIN' || errorCode(error) === 'EACCES' ? 'busy' : 'unsupported';
  }
};
