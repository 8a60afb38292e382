import { accessSync, constants } from 'node:fs';
import { forSystem, isLongerThan, type Path } from '../paths/bytes.js';
import { causeOf } from '../paths/errors.js';
import { isSpecialName } from '../paths/name.js';
import { pathRules } from '../paths/rules.js';
import type { Place } from './disk.js';
import type { Folder } from './folder.js';

const NAME_MAX = 255;

/** Why nothing can be made at this place, if that can be told from the names alone. */
export function whyUnusable({ folder, name }: Place): string | undefined {
  if (isSpecialName(name)) return name === '' ? 'the new name is empty' : `the new name is "${name}"`;
  const flaw = flawOf(name, folder);
  if (flaw !== undefined) return `the new name ${flaw}`;
  const { maxPathBytes } = pathRules;
  if (isLongerThan(folder.prefix, maxPathBytes - 3 * NAME_MAX) && isLongerThan(folder.prefix + name, maxPathBytes)) {
    return `the new path is too long (over ${maxPathBytes} bytes)`;
  }
  for (let above = folder; above.state !== 'present'; above = above.parent!) {
    if (above.name === '..') return 'the new path goes up from a folder that does not exist';
    const folderFlaw = flawOf(above.name, above);
    if (folderFlaw !== undefined) return `the name of a new folder ${folderFlaw}`;
  }
  return undefined;
}

export function whyUnwritable(folder: Folder): string | undefined {
  try {
    accessSync(forSystem(folder.prefix || '.'), constants.W_OK | constants.X_OK);
    return undefined;
  } catch (error) {
    return `cannot write to the folder: ${causeOf(error)}`;
  }
}

function flawOf(name: Path, folder: Folder): string | undefined {
  if (name.includes('\0')) return 'holds a NUL';
  return isTooLong(name, folder) ? `is too long (over ${NAME_MAX} bytes)` : pathRules.whyForbidden(name);
}

function isTooLong(name: Path, folder: Folder): boolean {
  // The filesystems of Windows and macOS, which ignore case, count characters and not bytes.
  return isLongerThan(name, NAME_MAX) && (name.length > NAME_MAX || !folder.ignoresCase());
}
