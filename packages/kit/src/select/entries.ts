import type { Disk, Path } from '@npaths/core/internal/paths';
import type { Entry } from '../template/context.js';
import { PathList } from './path-list.js';

/** To be deleted: use `PathList`. */
export function toEntries(paths: readonly Path[], disk: Disk): Entry[] {
  return new PathList(paths).entries(disk);
}

/** To be deleted: use `PathList`. */
export function distinctEntries(paths: readonly Path[], disk: Disk): Entry[] {
  return new PathList(paths).distinctEntries(disk);
}
