import {
  asDir,
  byPlace,
  isSpecialName,
  leadsToFolder,
  NpathsError,
  onPath,
  pathError,
  PathFilter,
  pathOf,
  Problems,
  readNames,
  splitPath,
  statIfExists,
  type Path,
} from '@npaths/core/internal';
import type { Request } from '../command/config.js';

const ADD_RECURSIVE = 'add -R (--recursive) to compare the files in';
const ADD_SLASH = '-R (--recursive) follows a link to a folder only if its name is typed with a / at the end';

/** With no file to compare, an empty result would read as "no duplicates". */
export function refuseOnlyFolders(paths: readonly Path[], { named, options }: Request): void {
  const given = named.length > 0 ? named : paths;
  const isUnsearched = (path: Path): boolean =>
    leadsToFolder(path) && (!options.recursive || statIfExists(path)?.isSymbolicLink() === true);
  if (given.length === 0 || !given.every(isUnsearched)) return;
  throw pathError(given[0]!, options.recursive ? `is a link; ${ADD_SLASH}` : `is a folder; ${ADD_RECURSIVE} it`);
}

/** An empty answer to a check must mean that all was checked. A folder is, if all that it holds is listed too. */
export function refusePassedOver(paths: readonly Path[], request: Request): void {
  const { options, named, disk } = request;
  const problems = new Problems();
  const filter = new PathFilter(options);
  for (const path of options.recursive ? named : []) {
    if (!leadsToFolder(path) || filter.excludes(path)) continue;
    if (statIfExists(path)!.isSymbolicLink()) problems.add(path, `is a link, and was not checked; ${ADD_SLASH}`);
    // The mount point of a card that is not there is an empty folder, and would look backed up.
    else if (onPath(path, () => readNames(path)).length === 0)
      problems.add(path, 'is empty or not mounted, so no file was checked in it; if that is right, --exclude it');
  }

  const comparesFiles = options.against !== undefined || request.comparesBytes;
  const places =
    options.recursive || request.takesFolders || !comparesFiles
      ? []
      : paths.map((path) => disk.locate(splitPath(path)));
  const listed = byPlace(places);
  for (const place of places) {
    if (!isSpecialName(place.name) && !place.folder.hasSubfolder(place.name)) continue;
    const path = pathOf(place) || '/';
    const isChecked = (name: Path): boolean =>
      listed.get(disk.folderAt(path), name) !== undefined || filter.excludes(asDir(path) + name);
    if (!onPath(path, () => readNames(path)).every(isChecked)) problems.add(path, `is a folder; ${ADD_RECURSIVE} it`);
  }
  problems.throwIfAny('nothing was checked');
}

export function refuseIfNone(checked: readonly unknown[], { isCheck }: Request): void {
  if (isCheck && checked.length === 0)
    throw new NpathsError(
      'no file was checked: the list is empty, or all of it was left out by a filter or as part of the reference',
    );
}
