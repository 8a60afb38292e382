import { chmodSync, mkdirSync, rmdirSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { leadsToFolder, readNames } from '../../paths/inspect.js';
import { tryTo } from '../../system/io.js';

// It holds something, is gone already, or is not ours to remove.
const STAYS = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY', 'EACCES', 'EPERM', 'EROFS']);

// Finder and Explorer write these, and do not show them.
const VIEW_FILE = /^(?:(?:\._)?\.DS_Store|desktop\.ini|Thumbs\.db)$/;

/** Makes the folder and those above it. Returns whether it was missing. */
export function ensureFolder(path: Path, mode?: number): boolean {
  if (leadsToFolder(path)) return false;
  mkdirSync(forSystem(path), { recursive: true });
  if (mode !== undefined) tryTo(() => chmodSync(forSystem(path), mode));
  return true;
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
  let names: Path[] = [];
  tryTo(() => (names = readNames(folder)));
  return names.every((name) => VIEW_FILE.test(name)) ? names.at(-1) : undefined;
}
