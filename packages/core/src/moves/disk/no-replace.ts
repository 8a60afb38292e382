import { linkSync, lstatSync, renameSync, unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { causeOf, errorCode } from '../../paths/errors.js';
import { tryTo } from '../../system/io.js';
import { exclusiveRename } from '../../system/exclusive-rename.js';

/** A move failed and could not be taken back either, so the file has both names. */
export class HalfMovedError extends Error {}

const NO_EXCLUSIVE_RENAME = new Set(['EINVAL', 'ENOSYS', 'ENOTSUP']);
const NO_HARD_LINKS = new Set(['EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK']);

/**
 * Moves within one filesystem, and fails with `EEXIST` instead of overwriting, by the safest way that works here.
 * `beforeLink` is called if the file is about to have two names for a moment.
 */
export function moveNoReplace(fromPath: Path, toPath: Path, beforeLink?: () => void): void {
  const from = forSystem(fromPath);
  const to = forSystem(toPath);
  const rename = exclusiveRename();
  try {
    if (rename) return rename(from, to);
  } catch (error) {
    if (!NO_EXCLUSIVE_RENAME.has(errorCode(error) ?? '')) throw error;
  }
  // Only regular files: folders cannot be linked, and macOS would link what a symlink leads to.
  if (lstatSync(from).isFile() && moveByLink(from, to, beforeLink)) return;
  if (lstatSync(to, { throwIfNoEntry: false })) {
    throw Object.assign(new Error('EEXIST'), { code: 'EEXIST', syscall: 'rename' });
  }
  renameSync(from, to);
}

/** For a file that only this process knows of. A link is then as safe as the kernel's rename, and needs no koffi. */
export function publishNoReplace(hidden: Path, to: Path): void {
  if (!moveByLink(forSystem(hidden), forSystem(to))) moveNoReplace(hidden, to);
}

function moveByLink(from: string | Buffer, to: string | Buffer, beforeLink?: () => void): boolean {
  beforeLink?.();
  try {
    linkSync(from, to);
  } catch (error) {
    if (NO_HARD_LINKS.has(errorCode(error) ?? '')) return false;
    throw error;
  }
  try {
    unlinkSync(from);
  } catch (error) {
    // Someone else removed the old name, so the new one is all there is.
    if (errorCode(error) === 'ENOENT') return true;
    throw tryTo(() => unlinkSync(to)) ? error : new HalfMovedError(causeOf(error));
  }
  return true;
}
