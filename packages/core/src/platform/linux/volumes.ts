import { statfsSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import { SYNC_EACH, UNKNOWN_VOLUME, type SyncMethod, type Volume } from '../platform.js';

const [TMPFS, EXT4, XFS, BTRFS] = [0x01021994, 0xef53, 0x58465342, 0x9123683e];
const ONE_INODE_FOR_A_FILE = [TMPFS, EXT4, XFS, BTRFS];
// FAT, exFAT, FUSE, SMB (three numbers), 9P, VirtualBox's shares and UDF may number their files anew at each mount.
const FORGETS_INODES = [
  0x4d44, 0x2011bab0, 0x65735546, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x786f4256, 0x15013346,
];
// On FUSE and network filesystems, syncfs may not reach the disk. On overlayfs it reports no failed write.
const HONOURS_SYNCFS = [EXT4, XFS, BTRFS];
const MAX_SINGLE_SYNCS = 64;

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
  return HONOURS_SYNCFS.includes(type) && syncfs() ? { last: syncfs() } : SYNC_EACH;
}

/** The filesystem's magic number, or 0 if it cannot be had. */
function typeAt(path: Path): number {
  try {
    return Number(BigInt.asUintN(32, statfsSync(forSystem(path || '.'), { bigint: true }).type));
  } catch {
    return 0;
  }
}
