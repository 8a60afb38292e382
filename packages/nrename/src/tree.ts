// `{subdir}` and `{dir}` repeat the sources' folders at the target. This works out which new folder stands for which old
// one, and what has to come along for a tree to arrive whole.
import {
  asDir,
  getOrAdd,
  isAbsolute,
  isRoot,
  once,
  pathOf,
  pathRules,
  splitPath,
  statIfExists,
  withoutTrailingSlash,
  withParents,
  type Disk,
  type Folder,
  type Located,
  type Move,
  type Path,
} from '@npaths/core/internal';
import { commonFolderLength } from '@npaths/kit/select';
import { Destination, parseTemplate, type Entry, type Scope } from '@npaths/kit/template';
import type { Options } from './cli.js';
import type { FolderPlan } from './rules/rule.js';
import { sanitizePlace } from './rules/sanitize.js';

const FILTERS = ['match', 'grep', 'where', 'with', 'without', 'type', 'max-depth', 'skip-clutter', 'batch', 'names'];
const LAYOUT = /\{(?:subdir|dir)\b/;

export class TreeLayout {
  /** Whether all of a tree is copied or moved, with its dot names and empty folders. */
  readonly isWhole: boolean;
  /** Whether the sources' folders are repeated at another place. */
  readonly isRepeated: boolean;
  private readonly depth: number | undefined;
  private readonly destination: Destination;
  private readonly models = new Map<Folder, Folder[]>();
  /** The sources' folders that are made anew at the target. */
  private readonly merged: Entry[] = [];

  constructor(
    private readonly options: Options,
    scope: Scope,
    private readonly disk: Disk,
  ) {
    const { into = '', to } = options;
    this.depth = levelsBelow(LAYOUT, { into, to: to?.replace(/\{path\b[^}]*\}/, '{dir}/name') });
    this.isRepeated = this.depth !== undefined && into !== '' && !/^\{dir\}\/?$/.test(into);
    const variables = parseTemplate(into).flatMap((part) => (typeof part === 'string' ? [] : part.variable.name));
    const isLayoutOnly = variables.includes('subdir') && variables.every((name) => name === 'subdir' || name === 'now');
    this.isWhole = isLayoutOnly && !FILTERS.some((name) => name in options);
    this.destination = new Destination({ into: this.isWhole ? into : undefined }, scope);
  }

  /** Whether the entry comes along with a whole tree, and no rule applies to it. */
  isCarried({ dir, name, top }: Entry): boolean {
    return (
      this.isWhole &&
      !this.options.hidden &&
      top !== undefined &&
      `/${dir.slice(asDir(top).length)}${name}`.includes('/.')
    );
  }

  /** Takes the folders out of the list of a whole tree. They are merged into the target, and never moved. */
  withoutFolders(entries: Entry[], tops: readonly Path[]): Entry[] {
    if (!this.isWhole) return entries;
    const isFolder = ({ folder, name, top }: Entry): boolean => top !== undefined && folder.hasSubfolder(name);
    const inside = (dir: Path, top: Path): Entry => ({ dir, name: '_', folder: this.disk.folderAt(dir), top });
    for (const top of tops)
      if (statIfExists(top)?.isDirectory()) this.merged.push(inside(asDir(withoutTrailingSlash(top)), top));
    for (const entry of entries.filter(isFolder)) this.merged.push(inside(`${pathOf(entry)}/`, entry.top!));
    const depth = levelsBelow(LAYOUT, { into: this.options.into })!;
    for (const entry of this.merged) this.addModels(entry, this.placeOf(entry).folder, depth);
    return entries.filter((entry) => !isFolder(entry));
  }

  /** Where a file of a whole tree goes if it keeps its name. */
  placeOf(entry: Entry): Located {
    const place = this.disk.locate(this.destination.spell({ entry, name: entry.name }));
    return this.options.sanitize ? { ...sanitizePlace(place, this.disk), name: entry.name } : place;
  }

  /** Leaves out the move of each folder that other moves fill at its new place, and plans the folders. */
  plan(proposed: Move[]): { moves: Move[]; folders: FolderPlan } {
    const { options, disk } = this;
    const filled = once(() => new Set([...new Set(proposed.map(({ folder }) => folder))].flatMap(withParents)));
    const isMerged = (move: Move): boolean =>
      !move.stays &&
      move.source.folder.hasSubfolder(move.source.name) &&
      filled().has(disk.step(move.folder, move.name));
    const moves = this.isRepeated ? proposed.filter((move) => !isMerged(move)) : proposed;
    for (const [index, { source, folder }] of this.depth === undefined || this.isWhole ? [] : moves.entries()) {
      const previous = moves[index - 1];
      if (folder !== previous?.folder || source.dir !== previous.source.dir)
        this.addModels(source, folder, this.depth!);
    }
    // With --dirs the folders move too, so they do not stay behind.
    const prunes = options['prune-dirs'] || (this.isRepeated && options.dirs && !options.copy && !options.link);
    const left = prunes
      ? moves.filter(({ source, folder }) => folder !== source.folder).map(({ source }) => source)
      : [];
    const emptied = prunes ? this.merged.filter((entry) => this.placeOf(entry).folder !== entry.folder) : [];
    const prunable = findPrunable([...left, ...emptied], disk, Boolean(options['prune-dirs']));
    return { moves, folders: { folderModels: this.models, isWholeTree: this.isWhole, prunable } };
  }

  private addModels({ dir, top }: Entry, target: Folder, depth: number): void {
    const usesSubdir = `${this.options.into}/${this.options.to}`.includes('{subdir');
    const levels = spelledFolders(dir, usesSubdir ? top : undefined);
    let folder = folderAbove(target, depth);
    for (const level of levels.slice(depth === -1 ? 1 : 0)) {
      if (folder.state === 'present') return;
      const models = getOrAdd(this.models, folder, () => []);
      if (models.at(-1) === this.disk.folderAt(level)) return;
      models.push(this.disk.folderAt(level));
      folder = folder.parent!;
    }
  }
}

/** How many folders `--into` and `--to` put between a variable's name and the file: -1 if it is in the file's own name. */
export function levelsBelow(variable: RegExp, { into, to }: Pick<Options, 'into' | 'to'>): number | undefined {
  const names = pathRules
    .withSlashes(`${into ?? ''}/${to ?? 'name'}`)
    .split('/')
    .filter((name) => name !== '' && name !== '.');
  const at = names.findLastIndex((name) => variable.test(name));
  return at === -1 ? undefined : names.length - at - 2;
}

export function folderAbove(folder: Folder, levels: number): Folder {
  return levels > 0 && folder.parent ? folderAbove(folder.parent, levels - 1) : folder;
}

/** The folders that the moves may empty: never one above the folder that was named, or one that a named link leads to. */
export function findPrunable(sources: readonly Entry[], disk: Disk, takesTop: boolean = true): Folder[] {
  const kept = new Set(withParents(disk.folderAt('')));
  const prunable = new Set<Folder>();
  const byDir = [...new Map(sources.map((entry) => [entry.dir, entry])).values()];
  // Of `a/b/f`, both a and a/b may go. Of absolute paths, only folders below the one that they all share.
  const leavesHere = ({ dir }: Entry): boolean => isAbsolute(dir) || dir.startsWith('../');
  const elsewhere = byDir.filter((entry) => entry.top === undefined && leavesHere(entry));
  const common = elsewhere[0]?.dir.slice(0, commonFolderLength(elsewhere));
  for (const entry of byDir) {
    const levels = spelledFolders(entry.dir, entry.top ?? (leavesHere(entry) ? common : undefined));
    for (const level of takesTop ? levels : levels.slice(0, -1)) {
      const { folder, name } = disk.locate(splitPath(level));
      if (folder.hasLink(name)) kept.add(disk.folderAt(level));
      if (kept.has(disk.folderAt(level))) break;
      prunable.add(disk.folderAt(level));
    }
  }
  return [...prunable].filter((folder) => !kept.has(folder));
}

/** `a/b/` and `a/` for `a/b/`, as far up as `top`, or as the first `..`. */
export function spelledFolders(dir: Path, top: Path | undefined): Path[] {
  const levels: Path[] = [];
  const shortest = top === undefined ? 1 : asDir(withoutTrailingSlash(top)).length;
  for (let level = dir; level.length >= shortest && !isRoot(level); level = splitPath(level).dir) {
    const { name } = splitPath(level);
    const isTop = top !== undefined && level.length === shortest;
    if (name === '..' && !isTop) break;
    if (name !== '.' || isTop) levels.push(level);
  }
  return levels;
}
