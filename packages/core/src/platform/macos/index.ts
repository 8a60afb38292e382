// macOS.
import { fsyncSync } from 'node:fs';
import { tryTo } from '../../system/io.js';
import type { Path } from '../../paths/bytes.js';
import { once } from '../../system/lazy.js';
import { cPath, libcFunction } from '../../system/libc.js';
import {
  byProcessId,
  SYNC_EACH,
  UNKNOWN_VOLUME,
  type Platform,
  type Rename,
  type SyncMethod,
  type Volume,
} from '../platform.js';
import { posix } from '../posix/index.js';
import { clone, copyAttributes } from './copy.js';

const RENAME_EXCL = 4;

const exclusiveRename = once((): Rename | undefined => {
  const call = libcFunction('int renamex_np(const char *, const char *, unsigned int)');
  return call && ((from, to, fileSystem) => fileSystem.call(call, cPath(from), cPath(to), RENAME_EXCL));
});

export const macos: Platform = {
  ...posix,
  ...byProcessId,
  volumeAt,
  exclusiveRename,
  syncMethodAt,
  copyWhole: clone,
  copyAttributes,
  mappableBytes: () => Infinity,
  // Names are UTF-8 here, so none was changed.
  originalArguments: () => process.argv,
};

// The layout of struct statfs in sys/mount.h, with 64-bit inode numbers.
const STATFS_BYTES = 2168;
const TYPE_NAME_OFFSET = 72;
// FAT, exFAT and shares make their inode numbers up, and may keep extended attributes in `._` files.
const NATIVE_TYPES = ['apfs', 'hfs'];

// On Intel processors, the plain name is that of an older function with another struct.
const statfs = once(() => libcFunction(`int ${process.arch === 'x64' ? 'statfs64' : 'statfs'}(const char *, void *)`));

const fsync = once(() => libcFunction('int fsync(int)'));

/** Node gives only the filesystem's number, which macOS hands out as drivers are loaded. */
export function volumeAt(path: Path): Volume {
  const call = statfs();
  const record = Buffer.alloc(STATFS_BYTES);
  if (!call || !tryTo(() => call(cPath(path || '.'), record))) return { ...UNKNOWN_VOLUME, movesAppleDouble: true };
  const type = record.toString('latin1', TYPE_NAME_OFFSET, record.indexOf(0, TYPE_NAME_OFFSET));
  const isNative = NATIVE_TYPES.includes(type);
  return { type, keepsInodes: isNative, hasReliableInodes: isNative, movesAppleDouble: !isNative };
}

/**
 * The system's fsync only hands data to the drive. Node's is F_FULLFSYNC, which takes about 19 ms, and by fcntl(2) also
 * makes durable all that was handed to that drive before.
 */
export function syncMethodAt(_folder: Path, count: number): SyncMethod {
  const call = count > 1 && fsync();
  return call ? { each: (fd, fileSystem) => fileSystem.call(call, fd), last: (fd) => fsyncSync(fd) } : SYNC_EACH;
}
