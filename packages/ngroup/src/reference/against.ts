import {
  APPLE_DOUBLE_PREFIX,
  byPlace,
  createKeptCopyTest,
  errorCode,
  groupBy,
  isAppleDouble,
  leadsToFolder,
  once,
  pathError,
  plural,
  readLink,
  type Path,
} from '@npaths/core/internal';
import type { ListedPaths } from '@npaths/kit/select';
import { fileSystemOfEntries } from '@npaths/kit/template';
import type { FileGroup, Request } from '../command/config.js';
import { findCopies } from '../content/duplicates.js';
import { FileReader } from '../content/file-reader.js';
import { describe } from '../files/false-copies.js';
import { refuseIfNone, refuseOnlyFolders } from '../files/folders.js';
import { entryOf, followLinks, reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { assignKeys } from '../grouping/by-key.js';
import { keyReferenceFiles, matchByKey } from './keys.js';
import { readReference, type Reference } from './reference.js';

type Matches = Map<ListedFile, ListedFile>;

/** `--against`: the listed files that have a match in the reference or, with `--invert`, those that have none. */
export async function groupAgainst(list: ListedPaths, request: Request): Promise<FileGroup[]> {
  const { options, selection, template, disk } = request;
  if (!request.takesFolders) refuseOnlyFolders(list.paths, request);
  const reference = await readReference(options.against!, request);
  const entries = await selection.choose(list.distinctEntries(disk));
  const fileSystem = fileSystemOfEntries(entries);
  const reader = new FileReader(
    reference.fileSystem.jobs > fileSystem.jobs ? reference.fileSystem : fileSystem,
    request.watcher,
  );
  const listed = checkedFiles(await statFiles(entries, fileSystem), request);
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

  const chosen = options.invert
    ? unmatched(files, matches, reference, request)
    : matched(files, matches, reference, request);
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

function checkedFiles(listed: ListedFile[], request: Request): ListedFile[] {
  if (!request.readsContent) {
    // A name can be compared though it has no file.
    for (const file of listed) if (['ENOENT', 'ENOTDIR'].includes(errorCode(file.error) ?? '')) file.error = undefined;
  }
  return request.takesFolders ? listed : listed.filter(({ kind }) => kind !== 'folder');
}

async function outsideReference(
  files: readonly ListedFile[],
  reference: Reference,
  reader: FileReader,
  request: Request,
): Promise<ListedFile[]> {
  const inside = await reference.findOwn(files, reader);
  // A hard link to a file in the reference counts as checked. A path inside the reference does not.
  const own = [...inside].filter((file) => reference.holds(file));
  refuseIfNone(own.length === files.length ? [] : files, request);
  if (request.options.check && own[0])
    throw pathError(
      own[0].path,
      'is both listed and in the reference, so it has no copy there; --exclude the reference',
    );
  return files.filter((file) => !inside.has(file));
}

function matched(files: ListedFile[], matches: Matches, reference: Reference, { reporter }: Request): ListedFile[] {
  const all = files.filter(({ original }) => matches.has(original));
  const unlinked = all.filter((file) => !reference.linksTo(file));
  if (unlinked.length < all.length)
    reporter.note(`left out ${plural(all.length - unlinked.length, 'file')} that links in the reference lead to`);
  return unlinked;
}

function unmatched(files: ListedFile[], matches: Matches, reference: Reference, request: Request): ListedFile[] {
  // What has no content to compare is matched by the text of its link, or else by its kind and name.
  const describe = ({ kind, path, entry }: ListedFile): string =>
    `${kind}/${kind === 'link' ? readLink(path) : entry.name.normalize()}`;
  const isBare = (file: ListedFile): boolean => file.isSound && !isComparable(file, request);
  const bare = once(() => new Set(reference.keptFiles.filter(isBare).map(describe)));
  const all = files.filter(
    (file) => file.isSound && !matches.has(file.original) && !(isBare(file) && bare().has(describe(file))),
  );
  if (all.length > 0 && !request.readsContent)
    refuseUnlikelyReference(reference, matches.size > 0, request.options.against!);
  return all;
}

/** The files whose key has no match are often deleted, so a reference that lacks keys by mistake must not pass. */
function refuseUnlikelyReference(
  { keptFiles, linksToFolders }: Reference,
  hasMatch: boolean,
  roots: readonly Path[],
): void {
  if (linksToFolders[0])
    throw pathError(linksToFolders[0].path, 'is a link to a folder, which is not searched; give it its own --against');
  if (keptFiles.length === 0) throw pathError(roots[0]!, 'the reference holds no files; is it mounted?');
  if (!hasMatch && !roots.some(leadsToFolder))
    throw pathError(
      roots[0]!,
      "matches nothing. --against takes a folder, and reads no list; for a list, use --where '!{stem|lookup:FILE}'",
    );
}

/** Leaves out the files that a run still needs, and each `._name` whose file is not printed with it. */
function withoutNeeded(files: ListedFile[], { options, readsContent, reporter }: Request): ListedFile[] {
  // --invert lists what is not backed up, so nothing is left out of it.
  if (options.invert && readsContent) return files;
  const whyNotKept = createKeptCopyTest([]);
  const printed = byPlace(files.map(entryOf));
  const byReason = groupBy(files, ({ entry }) => {
    if (whyNotKept(entry) === 'working') return 'working';
    const owner = isAppleDouble(entry) && entry.name.slice(APPLE_DOUBLE_PREFIX.length);
    return owner && entry.folder.has(owner) && !printed.get(entry.folder, owner) ? 'attributes' : undefined;
  });
  for (const [reason, needed] of byReason)
    if (reason) reporter.note(`left out ${describe(needed.map(entryOf), reason)}`);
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
