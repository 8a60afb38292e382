import type { BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { causeOf, errorCode } from '../../paths/errors.js';
import { exclusiveRename } from '../../system/exclusive-rename.js';
import { fileSystemFor, type FileSystem } from '../../system/file-system.js';
import type { SystemPath } from '../../system/libc.js';

export interface RenameOptions {
  /** With more than one job, the calls run in the thread pool. */
  readonly jobs?: number;
  /** For a file that only this process knows of. A link is then as safe as the kernel's rename, and needs no koffi. */
  readonly prefersLink?: boolean;
  /** Called if the file is about to have two names for a moment. */
  readonly beforeLink?: () => void;
}

/** A move failed and could not be taken back either, so the file has both names. */
export class HalfMovedError extends Error {}

const NO_EXCLUSIVE_RENAME = new Set(['EINVAL', 'ENOSYS', 'ENOTSUP']);
// The kernel gives these before it changes anything.
const DEFINITE_FAILURES = new Set(['EXDEV', 'EEXIST', 'ENOENT']);

/** Moves within one filesystem, and fails with `EEXIST` instead of overwriting, by the safest way that works here. */
export async function renameNoReplace(from: Path, to: Path, options: RenameOptions = {}): Promise<void> {
  const { jobs = 1, prefersLink } = options;
  if (prefersLink && jobs === 1 && (await moveByLink(forSystem(from), forSystem(to), undefined, options))) return;
  const rename = exclusiveRename();
  if (rename === undefined) return renameWithoutFlag(forSystem(from), forSystem(to), options);
  try {
    if (jobs === 1) rename(forSystem(from), forSystem(to));
    else await rename.inPool(forSystem(from), forSystem(to));
  } catch (error) {
    await continueRename(error, from, to, options);
  }
}

/** The rest of `renameNoReplace`, for a caller that has tried the kernel's rename itself and got `error`. */
export async function continueRename(error: unknown, from: Path, to: Path, options: RenameOptions): Promise<void> {
  const code = errorCode(error) ?? '';
  if (NO_EXCLUSIVE_RENAME.has(code)) return renameWithoutFlag(forSystem(from), forSystem(to), options);
  const disk = fileSystemFor(options.jobs ?? 1);
  if (DEFINITE_FAILURES.has(code) || !(await hasMoved(forSystem(from), forSystem(to), disk))) throw error;
}

/** A plain rename, for a new name that is known to be free. */
export async function renameToFreeName(from: Path, to: Path, jobs: number): Promise<void> {
  await renamePlainly(forSystem(from), forSystem(to), fileSystemFor(jobs));
}

async function renameWithoutFlag(from: SystemPath, to: SystemPath, options: RenameOptions): Promise<void> {
  const disk = fileSystemFor(options.jobs ?? 1);
  const stats = await disk.lstat(from, { bigint: true });
  // Only regular files: folders cannot be linked, and macOS would link what a symlink leads to.
  if (stats.isFile() && (await moveByLink(from, to, stats, options))) return;
  if (await lstatIfPresent(to, disk)) throw Object.assign(new Error('EEXIST'), { code: 'EEXIST', syscall: 'rename' });
  await renamePlainly(from, to, disk);
}

/** Returns false if the link cannot be made. Mounts without links answer EPERM, EIO, EACCES and more. */
async function moveByLink(
  from: SystemPath,
  to: SystemPath,
  before: BigIntStats | undefined,
  { jobs = 1, beforeLink }: RenameOptions,
): Promise<boolean> {
  const disk = fileSystemFor(jobs);
  beforeLink?.();
  try {
    await disk.link(from, to);
  } catch (error) {
    // NFS repeats a request whose answer was lost, and reports that the repeat failed.
    const there = await lstatIfPresent(to, disk);
    const own = there && (await disk.lstat(from, { bigint: true }));
    const isLinked = own && own.ino === there.ino && own.dev === there.dev && there.nlink > (before?.nlink ?? 1n);
    if (!isLinked && errorCode(error) === 'EEXIST') throw error;
    if (!isLinked) return false;
  }
  try {
    await disk.unlink(from);
  } catch (error) {
    // If the old name is gone, the new one is all there is.
    if (errorCode(error) === 'ENOENT' || (await hasMoved(from, to, disk))) return true;
    await disk.unlink(to).catch(() => {
      throw new HalfMovedError(causeOf(error));
    });
    throw error;
  }
  return true;
}

async function renamePlainly(from: SystemPath, to: SystemPath, disk: FileSystem): Promise<void> {
  try {
    await disk.rename(from, to);
  } catch (error) {
    if (!(await hasMoved(from, to, disk))) throw error;
  }
}

/** A network filesystem may report a failure for a request that it carried out. */
async function hasMoved(from: SystemPath, to: SystemPath, disk: FileSystem): Promise<boolean> {
  try {
    return !(await lstatIfPresent(from, disk)) && (await lstatIfPresent(to, disk)) !== undefined;
  } catch {
    return false;
  }
}

async function lstatIfPresent(path: SystemPath, disk: FileSystem): Promise<BigIntStats | undefined> {
  try {
    return await disk.lstat(path, { bigint: true });
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
