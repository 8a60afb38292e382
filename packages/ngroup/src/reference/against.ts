import { errorCode, plural, shown, type Path } from '@npaths/core/internal/paths';
import { distinctEntries } from '@npaths/kit/select';
import { groupBy } from '@npaths/core/internal/system';
import { jobsForEntries } from '@npaths/kit/template';
import { assignKeys } from '../by-key.js';
import { findCopies } from '../content/copies.js';
import { Reader } from '../content/reader.js';
import { reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { noteFolders, refuseOnlyFolders } from '../folders.js';
import type { FileGroup, Request } from '../request.js';
import { keyReferenceFiles, matchByKey } from './keys.js';
import { readReference, type Reference } from './reference.js';

type Matches = Map<ListedFile, ListedFile>;

/** `--against`: the listed files that have a match in the reference or, with `--invert`, those that have none. */
export async function groupAgainst(paths: readonly Path[], request: Request): Promise<FileGroup[]> {
  const { options, selection, template, disk } = request;
  if (!takesFolders(request)) refuseOnlyFolders(paths, request);
  const reference = await readReference(options.against!, disk);
  noteUnsearched(reference, request);
  const entries = await selection.choose(distinctEntries(paths, disk));
  const jobs = jobsForEntries(entries);
  const files = outsideReference(paths, await statFiles(entries, jobs), reference, request);

  const comparable = files.filter((file) => file.isSound && isComparable(file, request));
  let candidates = reference.files.filter((file) => isComparable(file, request));
  if (template) {
    await assignKeys(comparable, template, request);
    candidates = await keyReferenceFiles(candidates, template);
  }
  const reader = new Reader(Math.max(jobs, reference.jobs), request.watcher);
  const matches = options['by-content']
    ? await findCopies(comparable, candidates, reader)
    : matchByKey(comparable, candidates, reference);

  const chosen = options.invert ? unmatched(files, matches, request) : matched(files, matches, reference, request);
  if (request.showsKeys && !template) {
    const toHash = chosen
      .filter(({ kind }) => kind === 'file')
      .map(({ original }) => matches.get(original) ?? original);
    await reader.digest([...new Set(toHash)]);
  }
  await reader.checkUnchanged(files.concat(candidates));
  reference.throwIfUnreadable();
  reportErrors(files, request.leftOut);
  const sound = chosen.filter(({ isSound }) => isSound);
  return toGroups(sound, matches, request);
}

function readsContent({ options, template }: Request): boolean {
  return Boolean(options['by-content']) || template!.readsContent;
}

function takesFolders(request: Request): boolean {
  const { dirs, type } = request.options;
  return !readsContent(request) && Boolean(dirs || type?.includes('d'));
}

function isComparable(file: ListedFile, request: Request): boolean {
  if (request.options['by-content']) return file.hasContent;
  return readsContent(request) ? file.kind === 'file' : file.kind !== 'folder' || takesFolders(request);
}

function noteUnsearched({ files, linksToFolders }: Reference, { reporter }: Request): void {
  const [link] = linksToFolders;
  if (link) {
    const count = plural(linksToFolders.length, 'link');
    reporter.note(`did not follow ${count} to a folder, such as ${shown(link.path)}; give each with --against`);
  } else if (files.every(({ kind }) => kind === 'folder')) reporter.note('the reference holds no files');
}

function outsideReference(
  paths: readonly Path[],
  listed: readonly ListedFile[],
  reference: Reference,
  request: Request,
): ListedFile[] {
  if (!readsContent(request)) {
    // A name can be compared though it has no file.
    for (const file of listed) if (['ENOENT', 'ENOTDIR'].includes(errorCode(file.error) ?? '')) file.error = undefined;
  }
  if (!takesFolders(request)) noteFolders(paths, listed, request);
  const files = takesFolders(request) ? listed : listed.filter(({ kind }) => kind !== 'folder');
  const outside = files.filter((file) => !reference.contains(file));
  const insideCount = files.length - outside.length;
  if (insideCount > 0 && (request.options.invert || outside.length === 0))
    request.reporter.note(`left out ${plural(insideCount, 'path')} of the reference itself, or linked to it`);
  return outside;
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

/** Files with one key, or with one copy in the reference, form a group. A plain list keeps its sort order instead. */
function toGroups(files: readonly ListedFile[], matches: Matches, { options, showsKeys }: Request): FileGroup[] {
  const usesGroups = ['exec', 'min', 'max', 'skip', 'skip-size'].some((name) => name in options) || showsKeys;
  const copyOf = (file: ListedFile): ListedFile | undefined =>
    options['by-content'] ? matches.get(file.original) : undefined;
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
