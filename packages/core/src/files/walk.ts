import { readdir, type Dirent } from 'node:fs';
import { platform } from '../platform/index.js';
import { getOrAdd } from '../system/collections.js';
import { fileSystemAt, type FileSystem } from '../system/file-system.js';
import { forSystem, type Path } from '../paths/bytes.js';
import { onPath } from '../paths/errors.js';
import { PathFilter, type FilterOptions, type Typed } from '../paths/filter.js';
import { forEachChild, leadsToFolder, statIfExists } from '../paths/inspect.js';
import { asDir, withoutTrailingSlash } from '../paths/name.js';

export interface WalkOptions extends FilterOptions {
  readonly hidden?: boolean;
  readonly dirs?: boolean;
  readonly 'max-depth'?: number;
  /** Leave out folders and links to folders, which have no content. */
  readonly contentOnly?: boolean;
  /** By default, the one that suits each volume. */
  readonly fileSystem?: FileSystem;
}

/** `top` is the listed folder in which the name was found. A listed path that is no folder comes whole, as `name`. */
type Visitor = (dir: Path, name: Path, top?: Path) => unknown;

/** Replaces each folder by what is beneath it. A link to a folder is followed only if typed with a trailing slash. */
export async function forEachExpanded(paths: readonly Path[], options: WalkOptions, visit: Visitor): Promise<void> {
  const walk = new Walk(options, visit);
  const listed = paths.filter((path) => !walk.filter.excludes(path));
  const topsByDevice = new Map<bigint, Path[]>();
  const isFolder = listed.map((path) => {
    const stats = statIfExists(path);
    if (!stats?.isDirectory()) return false;
    getOrAdd(topsByDevice, stats.dev, () => []).push(withoutTrailingSlash(path));
    return true;
  });
  for (const tops of topsByDevice.values()) await walk.readAhead(tops);
  listed.forEach((path, index) => {
    if (isFolder[index]) walk.addTree(withoutTrailingSlash(path));
    else if (walk.filter.keeps(path) && !(options.contentOnly && leadsToFolder(path))) visit('', path);
  });
}

/** Whether a walk passes over it: for the dot in its name, or on Windows as a hidden or system file. */
export function isHidden(dir: Path, name: Path): boolean {
  return name.startsWith('.') || platform.isHidden?.(dir + name) === true;
}

class Walk {
  readonly filter: PathFilter;
  private readonly maxDepth: number;
  private readonly listsFolders: boolean;
  /** How many levels have been listed beneath each folder. A list from `find` names a folder and its subfolders. */
  private readonly walkedLevels = new Map<Path, number>();
  private readonly listings = new Map<Path, Dirent<Buffer>[]>();

  constructor(
    private readonly options: WalkOptions,
    private readonly visit: Visitor,
  ) {
    this.filter = new PathFilter(options);
    this.maxDepth = options['max-depth'] ?? Infinity;
    this.listsFolders = !options.contentOnly && Boolean(options.dirs || options.type?.includes('d'));
  }

  /** On a slow volume, reads the folders concurrently. `addTree` alone decides the order and raises the errors. */
  async readAhead(tops: readonly Path[]): Promise<void> {
    const { fileSystem = fileSystemAt(tops[0]!) } = this.options;
    let level = fileSystem.jobs > 1 ? tops : [];
    for (let depth = 1; depth <= this.maxDepth && level.length > 0; depth++) {
      const subfolders: Path[] = [];
      await fileSystem.forEach(level, async (folder) => {
        const children = this.listings.has(folder) ? undefined : await tryToList(folder);
        if (children === undefined) return;
        this.listings.set(folder, children);
        this.forEachIncluded(folder, (dir, name, child) => child.isDirectory() && subfolders.push(dir + name));
      });
      level = subfolders;
    }
  }

  addTree(top: Path): void {
    const pending = [{ folder: top, levels: this.maxDepth }];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const { folder, levels } = next;
      const walked = this.walkedLevels.get(folder) ?? 0;
      if (walked >= levels) continue;
      this.walkedLevels.set(folder, levels);
      this.forEachIncluded(folder, (dir, name, child) => {
        if (child.isDirectory()) pending.push({ folder: dir + name, levels: levels - 1 });
        if (walked === 0 && this.isResult(dir, name, child)) this.visit(dir, name, top);
      });
      this.listings.delete(folder);
    }
  }

  private isResult(dir: Path, name: Path, child: Typed): boolean {
    if (!this.filter.keepsType(child)) return false;
    if (child.isDirectory()) return this.listsFolders;
    return !(this.options.contentOnly && child.isSymbolicLink() && leadsToFolder(dir + name));
  }

  private forEachIncluded(folder: Path, visit: (dir: Path, name: Path, child: Typed) => unknown): void {
    const dir = asDir(folder);
    const visitIfIncluded = (name: Path, child: Typed): void => {
      if (this.options.exclude && this.filter.excludes(dir + name)) return;
      if (this.options.hidden || !isHidden(dir, name)) visit(dir, name, child);
    };
    const listing = this.listings.get(folder);
    if (listing) return forEachChild(dir, visitIfIncluded, listing);
    onPath(folder, () => forEachChild(dir, visitIfIncluded));
  }
}

function tryToList(folder: Path): Promise<Dirent<Buffer>[] | undefined> {
  return new Promise((resolve) =>
    readdir(forSystem(asDir(folder)), { withFileTypes: true, encoding: 'buffer' }, (error, children) =>
      resolve(error ? undefined : children),
    ),
  );
}
