import { lstatSync, type Dirent } from 'node:fs';
import { forSystem, type Path } from './bytes.js';
import { onPath } from './errors.js';
import { compileExclusions } from './glob.js';
import { withoutTrailingSlash } from './name.js';

export const FILE_TYPES = ['f', 'd', 'l'] as const;

export type FileType = (typeof FILE_TYPES)[number];

export interface FilterOptions {
  readonly exclude?: readonly string[];
  readonly type?: readonly FileType[];
  readonly 'ignore-case'?: boolean;
}

/** What a folder's listing or `lstat` says about an entry. */
export type Typed = Pick<Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** `--exclude` and `--type`. */
export class PathFilter {
  readonly excludes: (path: Path) => boolean;
  readonly keepsAll: boolean;
  private readonly types: readonly FileType[] | undefined;

  constructor({ exclude, type, 'ignore-case': ignoreCase }: FilterOptions) {
    this.excludes = exclude?.length ? compileExclusions(exclude, ignoreCase) : () => false;
    this.types = type;
    this.keepsAll = !exclude && !type;
  }

  /** Looks at the disk only for `--type`, and a path that is missing is then an error. */
  keeps(path: Path): boolean {
    if (this.excludes(path)) return false;
    return !this.types || this.keepsType(onPath(path, () => lstatSync(forSystem(withoutTrailingSlash(path)))));
  }

  keepsType(entry: Typed): boolean {
    if (!this.types) return true;
    if (entry.isFile()) return this.types.includes('f');
    return entry.isDirectory() ? this.types.includes('d') : entry.isSymbolicLink() && this.types.includes('l');
  }
}

/** The paths that pass `--exclude` and `--type`. */
export function filterPaths(paths: readonly Path[], options: FilterOptions): readonly Path[] {
  const filter = new PathFilter(options);
  return filter.keepsAll ? paths : paths.filter((path) => filter.keeps(path));
}
