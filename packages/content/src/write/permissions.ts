import type { BigIntStats } from 'node:fs';
import { errorCode, statIfExists, type FileSystem, type Folder } from '@npaths/core/internal';

/** Who may read and write a file. An owner or a group of `SEVERAL` stands for sources that differ in it. */
export interface Permissions {
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
}

export const OWNER_READ_WRITE = 0o600;
/** For data from a pipe. */
export const UNRESTRICTED: Permissions = { mode: 0o666, uid: -1, gid: -1 };

const SEVERAL = -2;
const PERMISSION_BITS = 0o777;
const READ = 0o4;
const SET_GROUP_ID = 0o2000n;
// Some volumes have no modes or owners, and only root may give a file away.
const CANNOT_SET = new Set(['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS']);

const groupsOfNewFiles = new WeakMap<Folder, number>();

export function permissionsOf({ mode, uid, gid }: Pick<BigIntStats, 'mode' | 'uid' | 'gid'>): Permissions {
  return { mode: Number(mode) & PERMISSION_BITS, uid: Number(uid), gid: Number(gid) };
}

/** What all of these allow. */
export function commonPermissions(sources: readonly { permissions: Permissions }[]): Permissions {
  const all = sources.map(({ permissions }) => permissions).filter((one) => one !== UNRESTRICTED);
  const common = (id: 'uid' | 'gid'): number => (all.every((one) => one[id] === all[0]![id]) ? all[0]![id] : SEVERAL);
  if (all.length === 0) return UNRESTRICTED;
  const [uid, gid] = [common('uid'), common('gid')];
  return { mode: all.reduce((mode, one) => mode & modeInGroup(one, gid), UNRESTRICTED.mode), uid, gid };
}

/** The mode for a new file in this folder that allows no more than its sources do. */
export function modeForNewFile(sources: Permissions, folder: Folder): number {
  const outsideGroup = modeInGroup(sources, SEVERAL);
  return outsideGroup === sources.mode ? outsideGroup : modeInGroup(sources, groupOfNewFiles(folder));
}

/** Gives a file the owner, group and mode of the one that it replaces, as far as its sources allow. */
export async function inherit(fs: FileSystem, fd: number, old: Permissions, sources: Permissions): Promise<void> {
  const own = permissionsOf(await fs.fstat(fd, { bigint: true }));
  if (old.gid !== own.gid) {
    // The bits that the file has now were meant for its present group.
    await ifPossible(fs.fchmod(fd, OWNER_READ_WRITE));
    await ifPossible(fs.fchown(fd, -1, old.gid));
  }
  const gid = Number((await fs.fstat(fd, { bigint: true })).gid);
  const allowed = modeInGroup(sources, gid);
  const readers = 0o700 | (allowed & (READ << 3) ? 0o070 : 0) | (allowed & READ ? 0o007 : 0);
  await ifPossible(fs.fchmod(fd, modeInGroup(old, gid) & readers));
  if (old.uid !== own.uid && (old.uid === sources.uid || allowed & READ)) await ifPossible(fs.fchown(fd, old.uid, -1));
}

/** Takes away the bits that the owner needed only while the file was written. */
export async function restrictOwner(fs: FileSystem, fd: number, mode: number): Promise<void> {
  const own = permissionsOf(await fs.fstat(fd, { bigint: true }));
  await ifPossible(fs.fchmod(fd, own.mode & ~(OWNER_READ_WRITE & ~mode)));
}

/** In another group, the group and the others may do only what both could before. */
function modeInGroup({ mode, gid }: Permissions, newGid: number): number {
  const shared = mode & (mode >> 3) & 0o7;
  return gid === newGid && gid !== SEVERAL ? mode : (mode & 0o700) | (shared << 3) | shared;
}

/** By the system and the mount, a new file gets its folder's group or the process's. It is known if those agree. */
function groupOfNewFiles(folder: Folder): number {
  if (!groupsOfNewFiles.has(folder)) {
    const stats = statIfExists(folder.path);
    const isKnown = stats && (stats.mode & SET_GROUP_ID || Number(stats.gid) === process.getegid?.());
    groupsOfNewFiles.set(folder, isKnown ? Number(stats.gid) : SEVERAL);
  }
  return groupsOfNewFiles.get(folder)!;
}

async function ifPossible(change: Promise<void>): Promise<void> {
  try {
    await change;
  } catch (error) {
    if (!CANNOT_SET.has(errorCode(error) ?? '')) throw error;
  }
}
