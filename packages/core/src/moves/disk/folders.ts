import {
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode, tryOr } from '../../paths/errors.js';
import { leadsToFolder, readLink, readNames, statIfExists } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { platform } from '../../platform/index.js';
import { withOpenFile, type OpenFile } from '../../system/content.js';
import { blockingFileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import type { FolderChange } from '../plan/stage.js';
import { copyLink } from './copy.js';

// It holds something, is gone already, or is not ours to remove.
const STAYS = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY', 'EACCES', 'EPERM', 'EROFS']);

// Finder and Explorer write these, and do not show them.
const VIEW_FILE = /^(?:(?:\._)?\.DS_Store|desktop\.ini|Thumbs\.db)$/;

/** Makes the folder and those above it. Returns whether it was missing. */
export function ensureFolder(path: Path): boolean {
  if (leadsToFolder(path)) return false;
  mkdirSync(forSystem(path), { recursive: true });
  return true;
}

/**
 * Makes a folder that is never more open than it is to be. Its owner may write to it until `finishFolder`. Returns
 * whether it got its attributes: one that is there and holds something stays as it is.
 */
export async function makeFolder(path: Path, { mode, owner, like }: FolderChange): Promise<boolean> {
  if (mode === undefined) return ensureFolder(path);
  if (!leadsToFolder(path)) {
    ensureFolder(splitPath(path).dir || '.');
    mkdirSync(forSystem(path), 0o700);
  } else if (readNames(path).length > 0) return false;

  if (owner && !tryTo(() => chownSync(forSystem(path), ...owner)))
    tryTo(() => chownSync(forSystem(path), -1, owner[1]));
  // If the group could not be set, the folder's group gets no more rights than other users have.
  const isOtherGroup = owner !== undefined && statSync(forSystem(path)).gid !== owner[1];
  const allowed = (isOtherGroup ? mode & (~0o070 | (mode << 3)) : mode) | 0o700;
  if (like === undefined || isOtherGroup || !(await copyFolderAttributes(like, path, allowed)))
    tryTo(() => chmodSync(forSystem(path), allowed));
  return true;
}

/** Filling a folder changes its time, and its mode may forbid filling it, so these come last. */
export function finishFolder(path: Path, { mode = 0o700, times }: FolderChange): void {
  if (times) tryTo(() => utimesSync(forSystem(path), ...times));
  if (~mode & 0o700) tryTo(() => chmodSync(forSystem(path), statSync(forSystem(path)).mode & (mode | ~0o700)));
}

/** Takes back what `finishFolder` has forbidden. */
export function reopenFolder(path: Path, { mode = 0o700 }: FolderChange): void {
  if (~mode & 0o700) tryTo(() => chmodSync(forSystem(path), statSync(forSystem(path)).mode | 0o700));
}

/** Replaces the text of a symlink in one step. A link that has another text than `from` is left alone. */
export function relink(path: Path, from: Path, to: Path, temporary: Path): void {
  tryTo(() => unlinkSync(forSystem(temporary)));
  if (!isLinkTo(path, from)) return;
  copyLink(to, temporary, statIfExists(path)!);
  renameSync(forSystem(temporary), forSystem(path));
}

export function isLinkTo(path: Path, text: Path): boolean {
  return Boolean(statIfExists(path)?.isSymbolicLink()) && pathRules.fromNative(readLink(path)) === text;
}

async function copyFolderAttributes(from: Path, to: Path, mode: number): Promise<boolean> {
  const fileSystem = blockingFileSystem;
  const copy = (source: OpenFile): Promise<unknown> =>
    withOpenFile(
      fileSystem,
      { path: to },
      ({ fd }) => platform.copyAttributes({ ...source, mode, stats: statIfExists(from)! }, fd, fileSystem),
      platform.syncFlags === 'r' ? constants.O_RDONLY : constants.O_RDWR,
    );
  return withOpenFile(fileSystem, { path: from }, copy).then(
    () => true,
    () => false,
  );
}

export function removeFolderIfEmpty(path: Path): void {
  try {
    rmdirSync(forSystem(path));
  } catch (error) {
    if (!STAYS.has(errorCode(error) ?? '')) throw error;
  }
}

/** The file that keeps a folder from being removed, if the folder looks empty in Finder or Explorer. */
export function loneViewFile(folder: Path): Path | undefined {
  const names = tryOr(() => readNames(folder), []);
  return names.every((name) => VIEW_FILE.test(name)) ? names.at(-1) : undefined;
}
