import type { BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { causeOf, errorCode } from '../../paths/errors.js';
import { whenFree } from '../../platform/in-use.js';
import { platform } from '../../platform/index.js';
import { blockingFileSystem, type FileSystem } from '../../system/file-system.js';
import { areLinked } from './compare.js';
import { lstatIfPresent } from './tree.js';

export interface RenameOptions {
  readonly fileSystem?: FileSystem;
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
  const { fileSystem = blockingFileSystem, prefersLink } = options;
  if (prefersLink && fileSystem.jobs === 1 && (await moveByLink(from, to, undefined, options))) return;
  const rename = platform.exclusiveRename();
  if (rename === undefined) return renameWithoutFlag(from, to, options);
  try {
    await whenFree(() => rename(from, to, fileSystem));
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (NO_EXCLUSIVE_RENAME.has(code)) return renameWithoutFlag(from, to, options);
    if (DEFINITE_FAILURES.has(code) || !(await hasMoved(from, to, fileSystem))) throw error;
  }
}

/** A plain rename, for a new name that is known to be free. */
export async function renameToFreeName(
  from: Path,
  to: Path,
  fileSystem: FileSystem = blockingFileSystem,
): Promise<void> {
  try {
    await whenFree(() => fileSystem.rename(forSystem(from), forSystem(to)));
  } catch (error) {
    if (!(await hasMoved(from, to, fileSystem))) throw error;
  }
}

async function renameWithoutFlag(from: Path, to: Path, options: RenameOptions): Promise<void> {
  const { fileSystem = blockingFileSystem } = options;
  const stats = await fileSystem.lstat(forSystem(from), { bigint: true });
  // Only regular files: folders cannot be linked, and macOS would link what a symlink leads to.
  if (stats.isFile() && (await moveByLink(from, to, stats, options))) return;
  if (await lstatIfPresent(to, fileSystem))
    throw Object.assign(new Error('EEXIST'), { code: 'EEXIST', syscall: 'rename' });
  await renameToFreeName(from, to, fileSystem);
}

/** Returns false if the link cannot be made. Mounts without links answer EPERM, EIO, EACCES and more. */
async function moveByLink(
  from: Path,
  to: Path,
  before: BigIntStats | undefined,
  { fileSystem = blockingFileSystem, beforeLink }: RenameOptions,
): Promise<boolean> {
  if (!platform.movesByLink) return false;
  beforeLink?.();
  try {
    await fileSystem.link(forSystem(from), forSystem(to));
  } catch (error) {
    // NFS repeats a request whose answer was lost, and reports that the repeat failed.
    const there = await lstatIfPresent(to, fileSystem);
    const isLinked = there && there.nlink > (before?.nlink ?? 1n) && (await areLinked(from, to, fileSystem));
    if (!isLinked && errorCode(error) === 'EEXIST') throw error;
    if (!isLinked) return false;
  }
  try {
    await fileSystem.unlink(forSystem(from));
  } catch (error) {
    // If the old name is gone, the new one is the file's only name, and it must stay.
    if (errorCode(error) === 'ENOENT' || (await hasMoved(from, to, fileSystem))) return true;
    await fileSystem.unlink(forSystem(to)).catch(() => {
      throw new HalfMovedError(causeOf(error));
    });
    throw error;
  }
  return true;
}

/** A network filesystem may report a failure for a request that it carried out. */
async function hasMoved(from: Path, to: Path, fileSystem: FileSystem): Promise<boolean> {
  try {
    return !(await lstatIfPresent(from, fileSystem)) && (await lstatIfPresent(to, fileSystem)) !== undefined;
  } catch {
    return false;
  }
}
