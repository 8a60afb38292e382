// `--skip` and `--skip-size`. What they leave out is what the user keeps, and the rest is often piped into rm.
import { createKeptCopyTest, mayBeSameCopy, Problems, type Disk, type Folder } from '@npaths/core/internal/paths';
import { tryTo } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import type { FileGroup, Request, Skip } from '../command/config.js';
import { foldersAbove } from '../files/folders.js';
import { followLinks, reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { mergeNames } from '../files/same-file.js';

/** The groups without their first members, and without the members that could not be deleted without those. */
export async function withoutSkipped(groups: FileGroup[], request: Request): Promise<FileGroup[]> {
  const { skip, disk } = request;
  if (skip === undefined) return groups;
  const long = groups.filter(({ members }) => members.length > skip.count);
  // These members are known to be different real files of one size.
  if (request.comparesBytes) {
    return long.map((group) => {
      const cut = findCut(group.members, skip, () => group.copies!.size);
      return { ...group, members: group.members.slice(cut) };
    });
  }
  const fileOf = await examine(long, skip, disk);
  const isInTrash = createKeptCopyTest([]);
  const holders = foldersAbove(long.flatMap(({ members }) => members));
  const isFolderIn = (folders: Set<Folder>, entry: Entry): boolean =>
    fileOf.get(entry)?.kind === 'folder' && folders.has(disk.step(entry.folder, entry.name));
  const targetOf = (entry: Entry): ListedFile | undefined => fileOf.get(entry)?.target ?? fileOf.get(entry);
  const identityOf = (entry: Entry): object => targetOf(entry)?.original ?? entry;
  const isReal = (entry: Entry): boolean => {
    const file = fileOf.get(entry);
    return (
      file !== undefined && file.kind !== 'link' && !file.sameAs && !isInTrash(entry) && !isFolderIn(holders, entry)
    );
  };

  const cuts = long.map(({ members }) => {
    // In a group of only links, or of names that have no files, every member counts.
    const counts = members.some(isReal) ? isReal : (): boolean => true;
    return findCut(members, skip, (entry) => (counts(entry) ? sizeOf(targetOf(entry)) : undefined));
  });
  const kept = long.map(({ members }, index) => members.slice(0, cuts[index]));
  const aboveKept = foldersAbove(kept.flat());
  return long.map((group, index) => {
    const keptFiles = new Set(kept[index]!.filter(isReal).map(identityOf));
    const rest = group.members.slice(cuts[index]);
    return {
      ...group,
      members: rest.filter((entry) => !keptFiles.has(identityOf(entry)) && !isFolderIn(aboveKept, entry)),
    };
  });
}

/** How many members are left out. `measure` gives the size of a member, or nothing for one that does not count. */
function findCut(members: readonly Entry[], skip: Skip, measure: (entry: Entry) => number | undefined): number {
  let count = 0;
  let total = 0;
  for (const [index, entry] of members.entries()) {
    const size = measure(entry);
    // The first file that has content stays however large it is, so that something is left.
    const isOver = skip.bytes === undefined || (total > 0 && total + (size ?? 0) > skip.bytes);
    if (count >= skip.count && isOver) return index;
    if (size !== undefined) count++;
    total += size ?? 0;
  }
  return members.length;
}

/** The members that exist. Within a group, all names of one file and all links to it have one `original`. */
async function examine(groups: readonly FileGroup[], { bytes }: Skip, disk: Disk): Promise<Map<Entry, ListedFile>> {
  const entries = groups.flatMap(({ members }) => members);
  const files = await statFiles(bytes === undefined ? entries.filter(mayExist) : entries);
  const problems = new Problems();
  if (bytes !== undefined) reportErrors(files, problems);
  problems.throwIfAny();
  await followLinks(files, disk);
  const fileOf = new Map(files.filter(({ isSound }) => isSound).map((file) => [file.entry, file]));
  const sets = groups.map(({ members }) => members.flatMap((entry) => fileOf.get(entry) ?? []));
  mergeNames(
    sets.map((set) => set.concat(set.flatMap(({ target }) => target ?? []))),
    mayBeSameCopy,
  );
  return fileOf;
}

/** A listing answers for many names that have no files, far more cheaply than as many failed look-ups. */
function mayExist({ folder, name }: Entry): boolean {
  let exists = true;
  tryTo(() => (exists = folder.has(name)));
  return exists;
}

function sizeOf(file: ListedFile | undefined): number {
  return file?.kind === 'file' ? file.size : 0;
}
