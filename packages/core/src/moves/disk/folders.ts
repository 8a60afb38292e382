import { chmodSync, mkdirSync, rmdirSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { leadsToFolder } from '../../paths/inspect.js';
import { tryTo } from '../../system/io.js';

// It holds something, is gone already, or is not ours to remove.
const STAYS = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY', 'EACCES', 'EPERM', 'EROFS']);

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
