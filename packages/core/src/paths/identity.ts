import type { BigIntStats } from 'node:fs';
import type { Path } from './bytes.js';
import { readNames, realPath } from './inspect.js';

/** A path, and the exact stats of the file that it leads to. Plain `Stats` round inode numbers above 2^53. */
export interface FileRef {
  readonly path: Path;
  readonly stats: Pick<BigIntStats, 'dev' | 'ino'>;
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
  private readonly identities = new Set<string>();
  /** By device. Paths are resolved only when a file on their device is not found by its inode. */
  private readonly unresolved = new Map<bigint, Path[]>();
  private readonly byFoldedPath = new Map<Path, Path[]>();

  add({ path, stats }: FileRef): void {
    this.identities.add(identityOf(stats));
    append(this.unresolved, stats.dev, path);
  }

  has({ path, stats }: FileRef): boolean {
    if (this.identities.has(identityOf(stats))) return true;
    const waiting = this.unresolved.get(stats.dev);
    if (waiting === undefined) return false;
    for (const member of waiting.splice(0).map(resolve)) append(this.byFoldedPath, foldPath(member), member);
    const real = resolve(path);
    return this.byFoldedPath.get(foldPath(real))?.some((member) => areRealAliases(member, real)) ?? false;
  }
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

function append<K>(map: Map<K, Path[]>, key: K, path: Path): void {
  const paths = map.get(key);
  if (paths === undefined) map.set(key, [path]);
  else paths.push(path);
}
