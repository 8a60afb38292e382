import {
  APPLE_DOUBLE_PREFIX,
  createKeptCopyTest,
  errorCode,
  isAppleDouble,
  PlaceMap,
  plural,
  shown,
  type Path,
} from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { PathList } from '@npaths/kit/select';
import { fileSystemOfEntries } from '@npaths/kit/template';
import type { FileGroup, Request } from '../command/request.js';
import { findCopies } from '../content/copies.js';
import { Reader } from '../content/reader.js';
import { describe } from '../files/false-copies.js';
import { noteFolders, noteUnchecked, refuseOnlyFolders } from '../files/folders.js';
import { followLinks, reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { assignKeys } from '../grouping/by-key.js';
import { keyReferenceFiles, matchByKey } from './keys.js';
import { readReference, type Reference } from './reference.js';

type Matches = Map<ListedFile, ListedFile>;

/** `--against`: the listed files that have a match in the reference or, with `--invert`, those that have none. */
export async function groupAgainst(list: PathList, request: Request): Promise<FileGroup[]> {
  const { options, selection, template, disk } = request;
  if (!request.takesFolders) refuseOnlyFolders(list.paths, request);
  const reference = await readReference(options.against!, request);
  noteUnsearched(reference, request);
  const entries = await selection.choose(list.distinctEntries(disk));
  const fileSystem = fileSystemOfEntries(entries);
  const reader = new Reader(
    reference.fileSystem.jobs > fileSystem.jobs ? reference.fileSystem : fileSystem,
    request.watcher,
  );
  const listed = checkedFiles(list.paths, await statFiles(entries, fileSystem), request);
  await followLinks(listed, disk);
  const files = await outsideReference(listed, reference, reader, request);

  const comparable = files.filter((file) => file.isSound && isComparable(file, request));
  let candidates = reference.keptFiles.filter((file) => isComparable(file, request));
  if (template) {
    await assignKeys(comparable, template, request);
    candidates = await keyReferenceFiles(candidates, template, options);
  }
  const matches = request.comparesBytes
    ? await findCopies(comparable, candidates, reader)
    : matchByKey(comparable, candidates);

  const chosen = options.invert ? unmatched(files, matches, request) : matched(files, matches, reference, request);
  if (request.showsKeys && !template) {
    const toHash = chosen
      .filter(({ kind }) => kind === 'file')
      .map(({ original }) => matches.get(original) ?? original);
    await reader.digest([...new Set(toHash)]);
  }
  await reader.checkUnchanged(files.concat(reference.files));
  reference.throwIfUnreadable();
  reportErrors(files, request.leftOut);
  const sound = chosen.filter(({ isSound }) => isSound);
  return toGroups(withoutNeeded(sound, request), matches, request);
}

function isComparable(file: ListedFile, { comparesBytes, readsContent, takesFolders }: Request): boolean {
  if (comparesBytes) return file.hasContent;
  return readsContent ? file.kind === 'file' : file.kind !== 'folder' || takesFolders;
}

function noteUnsearched({ files, linksToFolders }: Reference, { reporter }: Request): void {
  const [link] = linksToFolders;
  if (link) {
    const count = plural(linksToFolders.length, 'link');
    reporter.note(`did not follow ${count} to a folder, such as ${shown(link.path)}; give each with --against`);
  } else if (files.every(({ kind }) => kind === 'folder')) reporter.note('the reference holds no files');
}

function checkedFiles(paths: readonly Path[], listed: ListedFile[], request: Request): ListedFile[] {
  if (!request.readsContent) {
    // A name can be compared though it has no file.
    for (const file of listed) if (['ENOENT', 'ENOTDIR'].includes(errorCode(file.error) ?? '')) file.error = undefined;
  }
  if (!request.takesFolders) noteFolders(paths, listed, request);
  const files = request.takesFolders ? listed : listed.filter(({ kind }) => kind !== 'folder');
  noteUnchecked(
    files.map(({ entry }) => entry),
    request,
  );
  return files;
}

async function outsideReference(
  files: readonly ListedFile[],
  reference: Reference,
  reader: Reader,
  request: Request,
): Promise<ListedFile[]> {
  const inside = await reference.findOwn(files, reader);
  if (inside.size > 0 && (request.options.invert || inside.size === files.length))
    request.reporter.note(`left out ${plural(inside.size, 'path')} of the reference itself, or linked to it`);
  return files.filter((file) => !inside.has(file));
}

function matched(files: ListedFile[], matches: Matches, reference: Reference, { reporter }: Request): ListedFile[] {
  const all = files.filter(({ original }) => matches.has(original));
  const unlinked = all.filter((file) => !reference.linksTo(file));
  if (unlinked.length < all.length)
    reporter.note(`left out ${plural(all.length - unlinked.length, 'file')} that links in the reference lead to`);
  return unlinked;
}

function unmatched(files: ListedFile[], matches: Matches, request: Request): ListedFile[] {
  const all = files.filter((file) => file.isSound && !matches.has(file.original));
  const uncompared = all.filter((file) => !isComparable(file, request));
  if (uncompared.length > 0) {
    request.reporter.note(
      `listed ${plural(uncompared.length, 'path')} with no content to compare, such as ${shown(uncompared[0]!.path)}`,
    );
  }
  return all;
}

/** Leaves out the files that a run still needs, and each `._name` whose file is not printed with it. */
function withoutNeeded(files: ListedFile[], { options, readsContent, reporter }: Request): ListedFile[] {
  // A list of what is not backed up must be whole.
  if (options.invert && readsContent) return files;
  const whyNotKept = createKeptCopyTest([]);
  const printed = new PlaceMap<true>();
  for (const { entry } of files) printed.set(entry.folder, entry.name, true);
  const byReason = groupBy(files, ({ entry }) => {
    if (whyNotKept(entry) === 'working') return 'working';
    const owner = isAppleDouble(entry) && entry.name.slice(APPLE_DOUBLE_PREFIX.length);
    return owner && entry.folder.has(owner) && !printed.get(entry.folder, owner) ? 'attributes' : undefined;
  });
  for (const [reason, needed] of byReason)
    if (reason)
      reporter.note(
        `left out ${describe(
          needed.map(({ entry }) => entry),
          reason,
        )}`,
      );
  return byReason.get(undefined) ?? [];
}

/** Files with one key, or with one copy in the reference, form a group. A plain list keeps its sort order instead. */
function toGroups(
  files: readonly ListedFile[],
  matches: Matches,
  { options, usesGroups, comparesBytes }: Request,
): FileGroup[] {
  const copyOf = (file: ListedFile): ListedFile | undefined => (comparesBytes ? matches.get(file.original) : undefined);
  const sets = groupBy(files, (file) => (usesGroups && !options.each ? (copyOf(file) ?? file.key ?? file) : file));
  return Array.from(sets.values(), (set) => {
    const first = set[0]!;
    const copy = copyOf(first);
    return {
      key: first.key ?? (copy ?? first.original).digest ?? '',
      members: set.map(({ entry }) => entry),
      copies: copy && { count: set.length, size: copy.size },
    };
  });
}
