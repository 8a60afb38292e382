import { pathOf, sortNaturally, type Path } from '@npaths/core/internal/paths';
import { distinctEntries, toEntries } from '@npaths/kit/select';
import { jobsForEntries } from '@npaths/kit/template';
import { assignKeys } from './by-key.js';
import { findDuplicates } from './content/duplicates.js';
import { Reader } from './content/reader.js';
import { reportErrors, statFiles, type ListedFile } from './files/listed-file.js';
import { noteFolders, refuseOnlyFolders } from './folders.js';
import { keepsSize, type FileGroup, type Request } from './request.js';

/** `--by-content`, alone or with `--by`. */
export async function groupByContent(paths: readonly Path[], request: Request): Promise<FileGroup[]> {
  const { options, selection, template, disk } = request;
  refuseOnlyFolders(paths, request);
  // Only {n} needs the whole list sorted. A path that is listed twice is found later, as two names of one file.
  const entries = await (template
    ? selection.choose(distinctEntries(paths, disk))
    : selection.keep(toEntries(paths, disk)));
  const reader = new Reader(jobsForEntries(entries), request.watcher);
  const listed = await statFiles(entries, reader.jobs);
  noteFolders(paths, listed, request);
  const files = listed.filter(({ hasContent }) => hasContent);
  if (template) await assignKeys(files, template, request);

  const size = (count: number): boolean => keepsSize(count, options) && count > (options.skip ?? 0);
  const sets = await findDuplicates(files, { size, digest: request.showsKeys && !template }, reader);
  reportErrors(listed, request.leftOut);
  const groups = sortNaturally(await toGroups(sets, files, request), ({ members }) => pathOf(members[0]!));
  return template ? sortNaturally(groups, ({ key }) => key) : groups;
}

/** A file with several names goes by the first of them in sort order. */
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
  for (const entry of template ? names : await selection.order(names)) {
    const file = fileOf.get(entry)!;
    groupOf.get(file)?.members.push(entry);
    groupOf.delete(file);
  }
  return groups;
}
