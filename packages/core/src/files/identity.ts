// Decides whether two paths are one file. An inode number is only a hint: a share of several btrfs subvolumes gives one
// number to different files, and exFAT gives each spelling of a name its own. So each question below errs
// in its own direction.
import type { BigIntStats } from 'node:fs';
import { tryOr } from '../paths/errors.js';
import { platform } from '../platform/index.js';
import { getOrAdd } from '../system/collections.js';
import type { Path } from '../paths/bytes.js';
import { readNames, realPath } from '../paths/inspect.js';

/** A path, and the exact stats of the file that it leads to. Plain `Stats` round inode numbers above 2^53. */
export interface FileRef {
  readonly path: Path;
  readonly stats: Pick<BigIntStats, 'dev' | 'ino'>;
}

export interface ExaminedFile extends FileRef {
  readonly stats: Pick<BigIntStats, 'dev' | 'ino' | 'size' | 'mtimeNs' | 'ctimeNs'>;
}

interface DeviceFiles<T> {
  /** Nearly all numbers have one file, and an array for each would double the index. */
  readonly byInode: Map<number | string, T | T[]>;
  /** For a volume that may give each spelling of a name its own number. */
  readonly byFoldedPath: Map<Path, T[]>;
  /** Not yet in `byFoldedPath`. */
  readonly unresolved: T[];
  hasReliableInodes?: boolean;
}

// On Windows 11, libuv 1.49 and 1.50 take a path's device from the wrong field, which on NTFS holds 0.
const HAS_WRONG_DEVICES = process.platform === 'win32' && /^1\.(?:49|50)\./.test(process.versions.uv);

/** Ask this before refusing or keeping something. It errs towards one file. */
export function mayBeSameFile(one: FileRef, other: FileRef): boolean {
  const [ours, theirs] = [one.stats, other.stats];
  return mayBeSameDevice(ours.dev, theirs.dev) && (ours.ino === theirs.ino || areAliases(one.path, other.path));
}

/** Ask this before skipping a read, a copy or a line of output. Where only `mayBeSameFile` holds, compare the bytes. */
export function isSurelySameFile(one: ExaminedFile, other: ExaminedFile): boolean {
  const [ours, theirs] = [one.stats, other.stats];
  if (ours.dev !== theirs.dev || ours.size !== theirs.size || ours.mtimeNs !== theirs.mtimeNs) return false;
  if (ours.ino === theirs.ino && ours.ctimeNs === theirs.ctimeNs && platform.volumeAt(one.path).hasReliableInodes)
    return true;
  return areAliases(one.path, other.path);
}

/**
 * Ask this before taking one file for a copy of the other, which is worth nothing if they are one. Unlike
 * `mayBeSameFile` it tells apart files that share only a number, and knows a local file that is also seen through a
 * share or a FUSE view. Two FUSE volumes number their files alike, so one of the two must be local.
 */
export function mayBeSameCopy(one: ExaminedFile, other: ExaminedFile): boolean {
  const [ours, theirs] = [one.stats, other.stats];
  const looksSame = ours.ino === theirs.ino && ours.size === theirs.size && ours.mtimeNs === theirs.mtimeNs;
  const isLocal = ({ path }: FileRef): boolean => platform.volumeAt(path).hasReliableInodes;
  if (!mayBeSameDevice(ours.dev, theirs.dev))
    return looksSame && ours.ctimeNs === theirs.ctimeNs && isLocal(one) !== isLocal(other);
  return looksSame || (ours.ino === theirs.ino && isLocal(one)) || areAliases(one.path, other.path);
}

/** Whether two paths that exist lead to one name in one folder, which two hard links do not. */
export function areAliases(one: Path, other: Path): boolean {
  return areRealAliases(resolve(one), resolve(other));
}

/** Finds the files that may be the same as another, as `mayBeSameFile` does. It holds `T`s, and is asked about `Q`s. */
export class FileIndex<Q extends FileRef = FileRef, T extends Q = Q> {
  private readonly devices = new Map<bigint, DeviceFiles<T>>();

  /** Resolving a path costs requests on a share, so a caller that knows the real paths passes them. */
  constructor(private readonly realPathOf: (file: Q) => Path = ({ path }) => resolve(path)) {}

  add(file: T): void {
    const device = getOrAdd(this.devices, file.stats.dev, () => ({
      byInode: new Map(),
      unresolved: [],
      byFoldedPath: new Map(),
    }));
    const sameNumber = device.byInode.get(exactInode(file.stats));
    if (Array.isArray(sameNumber)) sameNumber.push(file);
    else device.byInode.set(exactInode(file.stats), sameNumber ? [sameNumber, file] : file);
    if (!device.hasReliableInodes) device.unresolved.push(file);
  }

  has(file: Q): boolean {
    return this.candidates(file).length > 0;
  }

  /** `candidates`, and the files that have its number on other devices, to put to `mayBeSameCopy`. */
  candidatesOnAnyDevice(file: Q): readonly T[] {
    let found = this.candidates(file);
    for (const [dev, { byInode }] of this.devices)
      if (!mayBeSameDevice(dev, file.stats.dev)) found = found.concat(byInode.get(exactInode(file.stats)) ?? []);
    return found;
  }

  candidates(file: Q): readonly T[] {
    let found: readonly T[] = [];
    for (const [dev, device] of this.devices)
      if (mayBeSameDevice(dev, file.stats.dev)) found = found.concat(this.candidatesOn(device, file));
    return found;
  }

  private candidatesOn(device: DeviceFiles<T>, file: Q): readonly T[] {
    const { path, stats } = file;
    const found = device.byInode.get(exactInode(stats)) ?? [];
    const sameNumber = Array.isArray(found) ? found : [found];
    if ((device.hasReliableInodes ??= platform.volumeAt(path).hasReliableInodes)) return sameNumber;
    for (const added of device.unresolved.splice(0))
      getOrAdd(device.byFoldedPath, foldPath(this.realPathOf(added)), () => []).push(added);
    const aliases =
      device.byFoldedPath.get(foldPath(this.realPathOf(file)))?.filter((other) => areAliases(other.path, path)) ?? [];
    return [...new Set([...sameNumber, ...aliases])];
  }
}

/** The inode number in the smallest form that is exact: a number, or text above 2^53. Node gives it with a sign. */
export function exactInode({ ino }: FileRef['stats']): number | string {
  return ino >= 0n && ino <= Number.MAX_SAFE_INTEGER ? Number(ino) : String(BigInt.asUintN(64, ino));
}

/** Equal for any two names that some volume takes for one: by case, by Unicode form, or by dots and spaces at the end. */
export function foldPath(path: Path): Path {
  return path
    .normalize()
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<![. ])[. ]+(?=\/|$)/g, '');
}

/** A device of 0 is one that the system did not tell. */
function mayBeSameDevice(one: bigint, other: bigint): boolean {
  return one === other || one === 0n || other === 0n || HAS_WRONG_DEVICES;
}

/** Both real paths exist. They are two files only if some folder lists both spellings. */
function areRealAliases(one: Path, other: Path): boolean {
  if (foldPath(one) !== foldPath(other)) return false;
  const theirs = other.split('/');
  return one.split('/').every((name, depth, ours) => {
    if (name === theirs[depth]) return true;
    // If it cannot be listed, taking two files for one only makes a command refuse or keep more.
    const listed = tryOr(() => readNames(`${ours.slice(0, depth).join('/')}/`), [] as Path[]);
    return !listed.includes(name) || !listed.includes(theirs[depth]!);
  });
}

function resolve(path: Path): Path {
  return tryOr(() => realPath(path), path);
}
