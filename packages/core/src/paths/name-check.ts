import { accessSync, constants } from 'node:fs';
import { forSystem, isLongerThan, type Path } from './bytes.js';
import type { Place } from './disk.js';
import { causeOf } from './errors.js';
import type { Folder } from './folder.js';
import { isSpecialName } from './name.js';

const NAME_MAX = 255;
const PATH_MAX = 4095;

/** Why nothing can be made at this place, if that can be told from the names alone. */
export function whyUnusable({ folder, name }: Place): string | undefined {
  if (isSpecialName(name)) return name === '' ? 'the new name is empty' : `the new name is "${name}"`;
  if (name.includes('\0')) return 'the new name holds a NUL';
  if (isTooLong(name, folder)) return `the new name is too long (over ${NAME_MAX} bytes)`;
  if (isLongerThan(folder.prefix, PATH_MAX - NAME_MAX) && isLongerThan(folder.prefix + name, PATH_MAX)) {
    return `the new path is too long (over ${PATH_MAX} bytes)`;
  }
  for (let above = folder; above.state !== 'present'; above = above.parent!) {
    if (above.name === '..') return 'the new path goes up from a folder that does not exist';
    if (above.name.includes('\0')) return 'the name of a new folder holds a NUL';
    if (isTooLong(above.name, above)) return `the name of a new folder is too long (over ${NAME_MAX} bytes)`;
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

function isTooLong(name: Path, folder: Folder): boolean {
  // The filesystems of Windows and macOS, which ignore case, count characters and not bytes.
  return isLongerThan(name, NAME_MAX) && (name.length > NAME_MAX || !folder.ignoresCase());
}
