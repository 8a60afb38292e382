import {
  isPassedOver,
  leadsToFolder,
  pathError,
  shown,
  statIfExists,
  withParents,
  type Folder,
  type Path,
} from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { Request } from '../command/request.js';
import type { ListedFile } from './listed-file.js';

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

/** Says which folders were listed among the files, and not searched. */
export function noteFolders(paths: readonly Path[], files: readonly ListedFile[], request: Request): void {
  const { options, named, reporter } = request;
  const note = (folders: readonly Path[], reason: string): void => {
    if (folders.length > 0) reporter.note(`passed over the folder ${firstOf(folders)}; ${reason}`);
  };
  const pathsOf = (kind: string): Path[] => files.filter((file) => file.kind === kind).map(({ path }) => path);
  const links = pathsOf('link');
  if (!options.recursive) {
    const folders = [...paths.filter(isPassedOver), ...pathsOf('folder'), ...links.filter(leadsToFolder)];
    return note(folders, `${ADD_RECURSIVE} folders`);
  }
  const typed = new Set(links.length > 0 ? named : []);
  note(pathsOf('folder'), 'only files are compared');
  note(
    links.filter((path) => typed.has(path) && leadsToFolder(path)),
    ADD_SLASH,
  );
}

/** The mount point of a card that is not there is an empty folder, and would look backed up. */
export function noteUnchecked(checked: readonly Entry[], { options, named, disk, reporter }: Request): void {
  if (checked.length === 0) {
    const cause = options.recursive ? 'are the folders empty or not mounted' : 'is the list empty';
    return reporter.note(`no file was checked; ${cause}, or did a filter leave all out?`);
  }
  if (!options.recursive || !options.against || named.length < 2) return;
  const searched = foldersAbove(checked);
  const empty = named.filter((path) => leadsToFolder(path) && !searched.has(disk.folderAt(path)));
  if (empty.length > 0) reporter.note(`no file was checked in ${firstOf(empty)}`);
}

export function foldersAbove(entries: readonly Entry[]): Set<Folder> {
  return new Set([...new Set(entries.map(({ folder }) => folder))].flatMap(withParents));
}

function firstOf(paths: readonly Path[]): string {
  return shown(paths[0]!) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
}
