import { fstatSync, statfsSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { tryOr } from '../../paths/errors.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { cPath, libcFunction } from '../../system/libc.js';
import { SYNC_EACH, UNKNOWN_VOLUME, type Rename, type SyncMethod, type Volume } from '../platform.js';

const [TMPFS, EXT4, XFS, BTRFS] = [0x01021994, 0xef53, 0x58465342, 0x9123683e];
const ONE_INODE_FOR_A_FILE = [TMPFS, EXT4, XFS, BTRFS];
// FAT, exFAT, FUSE, SMB (three numbers), 9P, VirtualBox's shares and UDF may number their files anew at each mount.
const FORGETS_INODES = [
  0x4d44, 0x2011bab0, 0x65735546, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x786f4256, 0x15013346,
];
// On FUSE and network filesystems, syncfs may not reach the disk. On overlayfs it reports no failed write.
const HONOURS_SYNCFS = [EXT4, XFS, BTRFS];
const MAX_SINGLE_SYNCS = 64;
// Small files reach the disk faster all at once.
const LARGE_FILE_BYTES = 2 ** 20;
const SYNC_FILE_RANGE_WRITE = 2;

const syncFileRange = once(() => libcFunction('int sync_file_range(int, int64_t, int64_t, unsigned int)'));

// Before Linux 5.8, syncfs reports no failed write on any filesystem.
const syncfs = once(() =>
  /^(?:[0-4]\.|5\.[0-7]\b)/.test(process.getBuiltinModule('node:os').release())
    ? undefined
    : libcFunction('int syncfs(int)'),
);

export function volumeAt(path: Path): Volume {
  const type = typeAt(path);
  if (type === 0) return UNKNOWN_VOLUME;
  return { type, keepsInodes: !FORGETS_INODES.includes(type), hasReliableInodes: ONE_INODE_FOR_A_FILE.includes(type) };
}

export function syncMethodAt(folder: Path, count: number): SyncMethod {
  if (count <= MAX_SINGLE_SYNCS) return SYNC_EACH;
  const type = typeAt(folder);
  if (type === TMPFS) return {};
  return HONOURS_SYNCFS.includes(type) && syncfs() ? { start: startWriting, last: syncfs() } : SYNC_EACH;
}

/** The disk then works while the next file is copied. syncfs still waits for it, and reports a failed write. */
function startWriting(fd: number): void {
  if (fstatSync(fd).size >= LARGE_FILE_BYTES) tryTo(() => syncFileRange()?.(fd, 0, 0, SYNC_FILE_RANGE_WRITE));
}

/** The filesystem's magic number, or 0 if it cannot be had. */
function typeAt(path: Path): number {
  return tryOr(() => Number(BigInt.asUintN(32, statfsSync(forSystem(path || '.'), { bigint: true }).type)), 0);
}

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
