import { createKeptCopyTest, pathOf, sortNaturally } from '@npaths/core/internal';
import type { ListedPaths } from '@npaths/kit/select';
import { fileSystemOfEntries } from '@npaths/kit/template';
import type { FileGroup, Request } from '../command/config.js';
import { findDuplicates } from '../content/duplicates.js';
import { FileReader } from '../content/file-reader.js';
import { withoutFalseCopies } from '../files/false-copies.js';
import { refuseIfNone, refuseOnlyFolders } from '../files/folders.js';
import { reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { assignKeys } from './by-key.js';

/** `--by-content`, alone or with `--by`. */
export async function groupByContent(list: ListedPaths, request: Request): Promise<FileGroup[]> {
  const { selection, template, disk, keepsSize, skip } = request;
  refuseOnlyFolders(list.paths, request);
  // Only {n} needs the whole list sorted. A path that is listed twice is found later, as two names of one file.
  const chosen = await (template ? selection.choose(list.distinctEntries(disk)) : selection.keep(list.entries(disk)));
  const entries = withoutFalseCopies(chosen, request);
  const fileSystem = fileSystemOfEntries(entries);
  const listed = await statFiles(entries, fileSystem);
  refuseIfNone(
    listed.filter(({ kind }) => kind !== 'folder'),
    request,
  );
  const files = listed.filter(({ hasContent }) => hasContent);
  if (template) await assignKeys(files, template, request);

  const size = (count: number): boolean => keepsSize(count) && count > (skip?.count ?? 0);
  const reader = new FileReader(fileSystem, request.watcher);
  const sets = await findDuplicates(files, { size, digest: request.showsKeys && !template }, reader);
  reportErrors(listed, request.leftOut);
  const groups = sortNaturally(await toGroups(sets, files, request), ({ members }) => pathOf(members[0]!));
  return template ? sortNaturally(groups, ({ key }) => key) : groups;
}

/** A file with several names goes by the first of them in sort order. Files in a trash folder come last. */
async function toGroups(
  sets: readonly ListedFile[][],
  listed: readonly ListedFile[],
  { selection, template }: Request,
): Promise<FileGroup[]> {
  const groupOf = new Map<ListedFile, FileGroup>();
  const groups = sets.map((set) => {
    const { key, digest, size } = set[0]!;
    const group: FileGroup = { key: key ?? digest ?? '', members: [], copies: { count: set.length - 1, size } };
    for (const file of set) groupOf.set(file, group);
    return group;
  });
  const fileOf = new Map(
    listed.filter((file) => groupOf.has(file.original)).map((file) => [file.entry, file.original]),
  );
  const names = [...fileOf.keys()];
  const sorted = template ? names : await selection.order(names);
  // A shell's * names $RECYCLE.BIN too, and puts it first.
  const isInTrash = createKeptCopyTest([]);
  for (const entry of [...sorted.filter((entry) => !isInTrash(entry)), ...sorted.filter(isInTrash)]) {
    const file = fileOf.get(entry)!;
    groupOf.get(file)?.members.push(entry);
    groupOf.delete(file);
  }
  return groups;
}
