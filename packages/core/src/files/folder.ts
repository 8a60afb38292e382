import type { BigIntStats } from 'node:fs';
import type { Path } from '../paths/bytes.js';
import { tryOr } from '../paths/errors.js';
import type { Typed } from '../paths/filter.js';
import { forEachChild, readNames, statIfExists } from '../paths/inspect.js';
import { asDir } from '../paths/name.js';
import { pathRules } from '../paths/rules.js';
import { probeIgnoresCase } from './case-probe.js';

/** `blocked` means that something other than a folder has the name. */
export type FolderState = 'present' | 'missing' | 'blocked';

/** A link to a folder is a `link`. */
type Kind = 'folder' | 'link' | 'other';

export interface FolderContext {
  readonly workingDirectory: Path;
  /** How many more names may be looked up one by one before any folder is listed. A short run lists none. */
  freeLookups: number;
}

// Look-ups go on until they have cost about a tenth of what listing a folder of that size would.
const FOLDER_BYTES_PER_LOOKUP = 2048;

/**
 * A real folder, one object however it is spelled, and what it held when first asked. A few questions are answered
 * by looking up the name; after that the folder is read once.
 */
export class Folder {
  /** Absolute, with no link in it. */
  readonly path: Path;
  /** What to put before a name to reach it: relative where possible, as the kernel walks less. */
  readonly prefix: Path;
  /** The folders beneath this one that have been asked for, by `key`. */
  readonly children = new Map<Path, Folder>();
  private lookupsLeft: number;
  /** By `key`. */
  private listing: Map<Path, Kind> | undefined;
  private knownDevice: bigint | undefined;
  private caseIgnored: boolean | undefined;

  constructor(
    readonly parent: Folder | undefined,
    /** A root has its whole path here. */
    readonly name: Path,
    readonly state: FolderState,
    private readonly context: FolderContext,
    private stats?: BigIntStats,
  ) {
    if (parent !== undefined && parent.state !== 'present') {
      // Joining strings without reading them copies nothing, which matters for a path of thousands of components.
      this.path = `${parent.path}/${name}`;
      this.prefix = `${parent.prefix}${name}/`;
    } else {
      this.path = parent === undefined ? name : asDir(parent.path) + name;
      this.prefix = accessPrefix(context.workingDirectory, this.path);
    }
    this.lookupsLeft = Number(stats?.size ?? 0) / FOLDER_BYTES_PER_LOOKUP;
  }

  /** Equal for two names that this folder cannot hold side by side. */
  key(name: Path): Path {
    const normal = pathRules.normalize(name);
    if (this.caseIgnored === false) return normal;
    const lower = normal.toLowerCase();
    return lower === normal || this.ignoresCase(name) ? lower : normal;
  }

  has(name: Path): boolean {
    return this.kindOf(name) !== undefined;
  }

  /** A link to a folder does not count. */
  hasSubfolder(name: Path): boolean {
    return this.kindOf(name) === 'folder';
  }

  hasLink(name: Path): boolean {
    return this.kindOf(name) === 'link';
  }

  /** All the names in it, or none if it cannot be listed. */
  names(): Path[] {
    return tryOr(() => (this.state === 'present' ? readNames(this.prefix || '.') : []), []);
  }

  /** Found without writing, so that a dry run can ask. `likelyName` saves a listing if it exists. */
  ignoresCase(likelyName?: Path): boolean {
    if (this.caseIgnored !== undefined) return this.caseIgnored;
    if (this.state !== 'present') return (this.caseIgnored = nearestPresent(this).ignoresCase());
    const { parent } = this;
    return (this.caseIgnored =
      probeIgnoresCase(this.prefix, likelyName) ??
      (parent !== undefined && this.device() === parent.device() && parent.ignoresCase()));
  }

  /** For a folder that is not there, the device on which it would be made. */
  device(): bigint | undefined {
    const folder = nearestPresent(this);
    return (folder.knownDevice ??= (folder.stats ??= statIfExists(folder.path))?.dev);
  }

  private kindOf(name: Path): Kind | undefined {
    if (this.state !== 'present') return undefined;
    if (this.listing === undefined && --this.context.freeLookups < 0 && --this.lookupsLeft < 0)
      this.listing = this.list(name);
    if (this.listing !== undefined) return this.listing.get(this.key(name));
    const stats = statIfExists(this.prefix + name);
    return stats && kindOfType(stats);
  }

  private list(likelyName: Path): Map<Path, Kind> | undefined {
    try {
      this.ignoresCase(likelyName);
      const kinds = new Map<Path, Kind>();
      forEachChild(this.prefix || './', (name, child) => kinds.set(this.key(name), kindOfType(child)));
      return kinds;
    } catch {
      // A folder may allow look-ups and forbid listing.
      this.lookupsLeft = Infinity;
      return undefined;
    }
  }
}

let isWorkingDirectoryFixed = false;

/** For a command, which never changes its working directory. A program that uses the library may do so at any time. */
export function useRelativePaths(): void {
  isWorkingDirectoryFixed = true;
}

/** What to put before a name in the absolute `folder`, in order to reach it. */
export function accessPrefix(workingDirectory: Path | undefined, folder: Path): Path {
  return isWorkingDirectoryFixed && workingDirectory !== undefined
    ? prefixFrom(workingDirectory, folder)
    : asDir(folder);
}

/** The shortest way to reach names in the absolute `folder` without `..`. */
export function prefixFrom(workingDirectory: Path, folder: Path): Path {
  const dir = asDir(folder);
  const base = asDir(workingDirectory);
  return dir.startsWith(base) ? dir.slice(base.length) : dir;
}

export function nearestPresent(folder: Folder): Folder {
  while (folder.state !== 'present') folder = folder.parent!;
  return folder;
}

function kindOfType(type: Typed): Kind {
  if (type.isDirectory()) return 'folder';
  return type.isSymbolicLink() ? 'link' : 'other';
}
