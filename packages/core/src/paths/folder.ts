import { opendirSync, type Stats } from 'node:fs';
import { forSystem, type Path } from './bytes.js';
import { lstatIfExists, readNames } from './inspect.js';
import { readListing, type BackgroundLister, type FastLister, type Listing } from './listing.js';
import { asDir } from './name.js';

/** `blocked` means that something other than a folder has the name. */
export type FolderState = 'present' | 'missing' | 'blocked';

export interface FolderContext {
  readonly workingDirectory: Path;
  readonly listFast?: FastLister;
}

const MIN_SINGLE_LOOKUPS = 32;
// Look-ups go on until they have cost about a tenth of what listing a folder of that size would.
const FOLDER_BYTES_PER_LOOKUP = 2048;
const CASE_SAMPLES = 16;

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
  private listing: Listing | undefined;
  private caseIgnored: boolean | undefined;

  constructor(
    readonly parent: Folder | undefined,
    readonly name: Path,
    readonly state: FolderState,
    private readonly context: FolderContext,
    private readonly stats?: Stats,
  ) {
    this.path = parent === undefined ? '/' : asDir(parent.path) + name;
    this.prefix = prefixFrom(context.workingDirectory, this.path);
    this.lookupsLeft = Math.max(MIN_SINGLE_LOOKUPS, (stats?.size ?? 0) / FOLDER_BYTES_PER_LOOKUP);
  }

  /** Equal for two names that this folder cannot hold side by side. */
  key(name: Path): Path {
    if (this.caseIgnored === false) return name;
    const folded = fold(name);
    return folded === name || this.ignoresCase() ? folded : name;
  }

  has(name: Path): boolean {
    return this.kindOf(name) !== undefined;
  }

  /** A link to a folder does not count. */
  hasSubfolder(name: Path): boolean {
    return this.kindOf(name) === 'folder';
  }

  /** Reads the folder while the caller does other work, if so many look-ups would read it anyway. It never fails. */
  async listAhead(lookupCount: number, list: BackgroundLister): Promise<void> {
    if (this.state !== 'present' || lookupCount <= this.lookupsLeft || this.ignoresCase()) return;
    const listing = await list(this.prefix || '.').catch(() => undefined);
    this.listing ??= listing;
  }

  /** Found without writing, so that a dry run can ask: does a name here answer to its other case? */
  ignoresCase(): boolean {
    return (this.caseIgnored ??= this.probeCase() ?? this.inheritCase());
  }

  private probeCase(): boolean | undefined {
    if (this.state !== 'present') return undefined;
    try {
      const sample = this.sampleName();
      if (sample === undefined) return undefined;
      const other = sample.replace(/[a-z]/i, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()));
      if (lstatIfExists(this.prefix + other) === undefined) return false;
      const names = readNames(this.prefix || '.');
      // The sample may have been renamed meanwhile by someone else.
      return names.includes(sample) && !names.includes(other);
    } catch {
      return undefined;
    }
  }

  private inheritCase(): boolean {
    const { parent } = this;
    if (parent === undefined) return false;
    const isSameVolume = this.state !== 'present' || this.device() === parent.device();
    return isSameVolume && parent.ignoresCase();
  }

  private device(): number | undefined {
    return (this.stats ?? lstatIfExists(this.path))?.dev;
  }

  private sampleName(): Path | undefined {
    const folder = opendirSync(forSystem(this.prefix || '.'));
    try {
      for (let count = 0; count < CASE_SAMPLES; count++) {
        const name = folder.readSync()?.name;
        if (name === undefined || (/[a-z]/i.test(name) && !name.includes('\ufffd'))) return name;
      }
      return undefined;
    } finally {
      folder.closeSync();
    }
  }

  private kindOf(name: Path): ReturnType<Listing['kindOf']> {
    if (this.state !== 'present') return undefined;
    if (this.listing === undefined && --this.lookupsLeft < 0) this.listing = this.list();
    if (this.listing !== undefined) return this.listing.kindOf(name);
    const stats = lstatIfExists(this.prefix + name);
    return stats && (stats.isDirectory() ? 'folder' : 'other');
  }

  private list(): Listing | undefined {
    const path = this.prefix || '.';
    try {
      return (
        (this.ignoresCase() ? undefined : this.context.listFast?.(path)) ?? readListing(path, (name) => this.key(name))
      );
    } catch {
      // A folder may allow look-ups and forbid listing.
      this.lookupsLeft = Infinity;
      return undefined;
    }
  }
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

function fold(name: Path): Path {
  // Apple's filesystems also treat composed and decomposed accents as one name.
  return (process.platform === 'darwin' ? name.normalize() : name).toLowerCase();
}
