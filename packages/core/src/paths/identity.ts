import type { BigIntStats } from 'node:fs';
import type { Path } from './bytes.js';
import { hasReliableInodes } from './filesystem.js';
import { readNames, realPath } from './inspect.js';

/** A path, and the exact stats of the file that it leads to. Plain `Stats` round inode numbers above 2^53. */
export interface FileRef {
  readonly path: Path;
  readonly stats: Pick<BigIntStats, 'dev' | 'ino'>;
}

interface DeviceFiles {
  readonly inodes: Set<number | string>;
  readonly unresolved: Path[];
  hasReliableInodes?: boolean;
}

/** Equal for all hard links of a file. Where a volume gives each spelling its own number, use `isSameFile`. */
export function identityOf({ dev, ino }: FileRef['stats']): string {
  return `${dev}:${ino}`;
}

/** Whether two paths lead to one file: by inode, or as two spellings that the volume takes for one name. */
export function isSameFile(one: FileRef, other: FileRef): boolean {
  if (one.stats.dev !== other.stats.dev) return false;
  return one.stats.ino === other.stats.ino || areAliases(one.path, other.path);
}

/** Whether two paths that exist lead to one name in one folder, which two hard links do not. */
export function areAliases(one: Path, other: Path): boolean {
  return areRealAliases(resolve(one), resolve(other));
}

/** A set of files, compared as by `isSameFile`. */
export class FileSet {
  /** Paths are resolved only when a file on their device is not found by its inode, and that proves nothing. */
  private readonly devices = new Map<bigint, DeviceFiles>();
  private readonly byFoldedPath = new Map<Path, Path[]>();

  add({ path, stats }: FileRef): void {
    let device = this.devices.get(stats.dev);
    if (device === undefined) this.devices.set(stats.dev, (device = { inodes: new Set(), unresolved: [] }));
    device.inodes.add(exactInode(stats));
    device.unresolved.push(path);
  }

  has({ path, stats }: FileRef): boolean {
    const device = this.devices.get(stats.dev);
    if (device === undefined) return false;
    if (device.inodes.has(exactInode(stats))) return true;
    if ((device.hasReliableInodes ??= hasReliableInodes(path))) return false;
    for (const member of device.unresolved.splice(0).map(resolve)) {
      const key = foldPath(member);
      this.byFoldedPath.set(key, [...(this.byFoldedPath.get(key) ?? []), member]);
    }
    const real = resolve(path);
    return this.byFoldedPath.get(foldPath(real))?.some((member) => areRealAliases(member, real)) ?? false;
  }
}

/** The inode number in the smallest form that is exact: a number, or text above 2^53. */
export function exactInode({ ino }: FileRef['stats']): number | string {
  return ino <= Number.MAX_SAFE_INTEGER ? Number(ino) : String(ino);
}

/** Equal for any two names that some volume takes for one: by case, by Unicode form, or by dots and spaces at the end. */
export function foldPath(path: Path): Path {
  return path
    .normalize()
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<![. ])[. ]+(?=\/|$)/g, '');
}

/** Both real paths exist. They are two files only if some folder lists both spellings. */
function areRealAliases(one: Path, other: Path): boolean {
  if (foldPath(one) !== foldPath(other)) return false;
  const theirs = other.split('/');
  return one.split('/').every((name, depth, ours) => {
    if (name === theirs[depth]) return true;
    try {
      const listed = readNames(`${ours.slice(0, depth).join('/')}/`);
      return !listed.includes(name) || !listed.includes(theirs[depth]!);
    } catch {
      // Taking two files for one only makes a command refuse or keep more.
      return true;
    }
  });
}

function resolve(path: Path): Path {
  try {
    return realPath(path);
  } catch {
    return path;
  }
}
