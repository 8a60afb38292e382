import { statfsSync } from 'node:fs';
import { forSystem, type Path } from './bytes.js';

/** Linux's magic numbers. */
export const FILESYSTEM = { tmpfs: 0x01021994, ext4: 0xef53, xfs: 0x58465342, btrfs: 0x9123683e, overlay: 0x794c7630 };

const ONE_INODE_FOR_A_FILE = new Set([FILESYSTEM.tmpfs, FILESYSTEM.ext4, FILESYSTEM.xfs, FILESYSTEM.btrfs]);

/** The magic number of the filesystem that holds the path. */
export function filesystemType(path: Path): number {
  return Number(BigInt.asUintN(32, statfsSync(forSystem(path || '.'), { bigint: true }).type));
}

/** Whether the filesystem is known to give a file the same inode number under every spelling. */
export function hasReliableInodes(path: Path): boolean {
  try {
    return ONE_INODE_FOR_A_FILE.has(filesystemType(path));
  } catch {
    return false;
  }
}
