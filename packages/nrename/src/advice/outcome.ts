// Notes on a result that may not be what was meant.
import type { Move } from '@npaths/core/internal/moves';
import {
  asDir,
  isAppleDouble,
  pathOf,
  plural,
  shown,
  splitPath,
  withoutTrailingSlash,
  type Disk,
  type Folder,
  type Path,
} from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';

/** Call it before any file is moved. */
export function describeFilledBatches(moves: readonly Move[], { into = '', to = '' }: Options): string | undefined {
  if (!into.includes('{batch') && !/\{batch.*\//s.test(to)) return undefined;
  const arrivals = moves.filter((move) => move.folder.state === 'present' && !move.stays);
  if (arrivals.length === 0) return undefined;
  const listed = new Set(moves.map(({ source }) => source.folder.prefix + source.name));
  const holdsOthers = (folder: Folder): boolean =>
    folder
      .names()
      .some((name) => !listed.has(folder.prefix + name) && !name.startsWith('.') && !folder.hasSubfolder(name));
  const filled = [...new Map(arrivals.map(({ folder, dir }) => [folder, dir]))].filter(([folder]) =>
    holdsOthers(folder),
  );
  if (filled[0] === undefined) return undefined;
  const others = filled.length > 1 ? ` and ${plural(filled.length - 1, 'other folder')}` : '';
  return `${shown(withoutTrailingSlash(filled[0][1]))}${others} already held files, which --batch does not count`;
}

/** `hidden` is what `-R` passed over. Call it before any file is moved. */
export function describeHiddenLeft(
  hidden: ReadonlySet<Path>,
  moves: readonly Move[],
  disk: Disk,
  options: Options,
): string | undefined {
  const isCopy = options.copy || options.link;
  // An import takes files from a tree. Only with {subdir} does it look like a copy of the whole.
  if (hidden.size === 0 || (isCopy && ![options.into, options.to].join().includes('{subdir'))) return undefined;
  const leftTrees = new Set<Path>();
  for (const { source, folder } of moves) {
    const { top } = source as Entry;
    if (top === undefined || folder === source.folder || leftTrees.has(asDir(top))) continue;
    if (!asDir(folder.path).startsWith(asDir(disk.folderAt(top).path))) leftTrees.add(asDir(top));
  }
  const left = [...hidden].filter((path) => isWithin(path, leftTrees) && !followsItsFile(path, disk));
  if (left[0] === undefined) return undefined;
  const what = left.length === 1 ? shown(left[0]) : `${plural(left.length, 'dot name')}, such as ${shown(left[0])}`;
  return `-R left behind ${what}; --hidden includes dot names`;
}

/** Names go to the paths in sort order, which a list that was made by `ls` or by hand may not expect. */
export function describeNameOrder(
  listed: readonly Entry[],
  selected: readonly Entry[],
  options: Options,
): string | undefined {
  if (options.names === undefined || options.sort !== undefined || options.reverse || options.recursive)
    return undefined;
  const chosen = new Set(selected);
  const given = listed.filter((entry) => chosen.has(entry));
  const at = given.findIndex((entry, index) => entry !== selected[index]);
  if (at === -1) return undefined;
  const [first, later] = [selected[at]!, given[at]!].map((entry) => shown(pathOf(entry)));
  return `the names go to the paths in natural order, so to ${first} before ${later}; --sort none keeps the order given`;
}

function isWithin(path: Path, dirs: ReadonlySet<Path>): boolean {
  for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
    if (dirs.has(path.slice(0, end + 1))) return true;
  return false;
}

/** macOS keeps the attributes of `x` in `._x`, which moves with it. */
function followsItsFile(path: Path, disk: Disk): boolean {
  const { folder, name } = disk.locate(splitPath(path));
  return isAppleDouble({ name }) && folder.has(name.slice(2)) && !folder.hasSubfolder(name.slice(2));
}
