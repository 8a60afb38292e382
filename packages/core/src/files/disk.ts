import type { BigIntStats } from 'node:fs';
import type { Path } from '../paths/bytes.js';
import { onPath, tryOr } from '../paths/errors.js';
import { realPath, statIfExists } from '../paths/inspect.js';
import type { Spelled } from '../paths/name.js';
import { pathRules } from '../paths/rules.js';
import { platform } from '../platform/index.js';
import { getOrAdd } from '../system/collections.js';
import { Folder, type FolderState } from './folder.js';

/** A name in a real folder. */
export interface Place {
  readonly folder: Folder;
  readonly name: Path;
}

/** A place, with the spelling by which it was given. */
export interface Located extends Place, Spelled {}

const FREE_LOOKUPS = 32;
// No system reaches a path that has more, and a `Folder` for each would take too much memory.
const MAX_COMPONENTS = 2048;

/** Finds the one `Folder` for each spelling. It remembers, so make a new one after files have moved. */
export class Disk {
  freeLookups = FREE_LOOKUPS;
  /** For a folder that is mounted in a second place, the `Folder` by which it was found first. */
  readonly firstMounts = new Map<Folder, Folder>();
  readonly workingDirectory: Path = onPath('.', () => realPath('.'));
  private readonly roots = new Map<Path, Folder>();
  private readonly bySpelling = new Map<Path, Folder>();
  private readonly byInode = new Map<string, Folder>();

  folderAt(spelling: Path): Folder {
    return getOrAdd(this.bySpelling, spelling, () =>
      spelling === '' ? this.folderAt(this.workingDirectory) : this.descend(pathRules.asLookedUp(spelling)),
    );
  }

  locate({ dir, name }: Spelled): Located {
    return { dir, name, folder: this.folderAt(dir) };
  }

  /** Where one component of a path leads from `folder`. */
  step(folder: Folder, name: Path): Folder {
    if (name === '' || name === '.') return folder;
    if (name === '..' && folder.state === 'present') return folder.parent ?? folder;
    return getOrAdd(folder.children, folder.key(name), () => this.discover(folder, name));
  }

  private descend(spelling: Path): Folder {
    const root = pathRules.rootOf(spelling);
    const names = spelling.slice(root.length).split('/');
    let folder = root === '' ? this.folderAt('') : this.rootAt(root);
    for (const [depth, name] of names.entries()) {
      if (depth >= MAX_COMPONENTS && folder.state !== 'present') return this.step(folder, names.slice(depth).join('/'));
      folder = this.step(folder, name);
    }
    return folder;
  }

  /** On Windows, `c:/`, `/` and a mapped drive are other spellings of a root or of a folder beneath one. */
  private rootAt(root: Path): Folder {
    let folder = this.roots.get(root);
    if (folder === undefined) {
      this.roots.set(root, (folder = new Folder(undefined, root, 'present', this)));
      this.roots.set(root, (folder = this.followLink(root) ?? folder));
    }
    return folder;
  }

  private discover(parent: Folder, name: Path): Folder {
    const make = (state: FolderState, stats?: BigIntStats): Folder => new Folder(parent, name, state, this, stats);
    // The system cannot go up from a folder that is not there, so neither can a plan.
    if (parent.state !== 'present') return make(name === '..' ? 'blocked' : 'missing');
    try {
      const stats = statIfExists(parent.prefix + name);
      if (stats === undefined) return make('missing');
      if (stats.isDirectory()) return this.noteInode(make('present', stats), stats);
      if (!stats.isSymbolicLink()) return make('blocked');
    } catch {
      // It cannot be examined. Whatever then needs it reports why, and commands that work on names alone go on.
      return make('present');
    }
    return this.followLink(parent.prefix + name) ?? make('blocked');
  }

  private noteInode(folder: Folder, stats: BigIntStats): Folder {
    // The time guards against a volume that gives all its folders one number.
    const key = `${stats.dev}:${stats.ino}:${stats.ctimeNs}`;
    const first = stats.ino === 0n ? undefined : this.byInode.get(key);
    if (first === undefined) this.byInode.set(key, folder);
    // On a share, the snapshots of a btrfs folder have equal numbers and times.
    else if (platform.volumeAt(folder.path).hasReliableInodes) this.firstMounts.set(folder, first);
    return folder;
  }

  private followLink(link: Path): Folder | undefined {
    const target = tryOr(() => this.folderAt(realPath(link)), undefined);
    return target?.state === 'present' ? target : undefined;
  }
}
