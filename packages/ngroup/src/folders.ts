import { isPassedOver, leadsToFolder, lstatIfExists, pathError, shown, type Path } from '@npaths/core/internal/paths';
import type { ListedFile } from './files/listed-file.js';
import type { Request } from './request.js';

const ADD_RECURSIVE = 'add -R (--recursive) to compare the files in';
const ADD_SLASH = '-R (--recursive) follows a link to a folder only if its name is typed with a / at the end';

/** With no file to compare, an empty result would read as "no duplicates". */
export function refuseOnlyFolders(paths: readonly Path[], { operands, options }: Request): void {
  const given = operands.length > 0 ? operands : paths;
  const isUnsearched = (path: Path): boolean =>
    leadsToFolder(path) && (!options.recursive || lstatIfExists(path)?.isSymbolicLink() === true);
  if (given.length === 0 || !given.every(isUnsearched)) return;
  throw pathError(given[0]!, options.recursive ? `is a link; ${ADD_SLASH}` : `is a folder; ${ADD_RECURSIVE} it`);
}

/** Says which folders were listed among the files, and not searched. */
export function noteFolders(paths: readonly Path[], files: readonly ListedFile[], request: Request): void {
  const { options, operands, reporter } = request;
  const note = (folders: readonly Path[], reason: string): void => {
    const more = folders.length > 1 ? ` and ${folders.length - 1} more` : '';
    if (folders.length > 0) reporter.note(`passed over the folder ${shown(folders[0]!)}${more}; ${reason}`);
  };
  const pathsOf = (kind: string): Path[] => files.filter((file) => file.kind === kind).map(({ path }) => path);
  const links = pathsOf('link');
  if (!options.recursive) {
    const folders = [...paths.filter(isPassedOver), ...pathsOf('folder'), ...links.filter(leadsToFolder)];
    return note(folders, `${ADD_RECURSIVE} folders`);
  }
  const typed = new Set(links.length > 0 ? operands : []);
  note(pathsOf('folder'), 'only files are compared');
  note(
    links.filter((path) => typed.has(path) && leadsToFolder(path)),
    ADD_SLASH,
  );
}
