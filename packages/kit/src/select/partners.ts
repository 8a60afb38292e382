// `--with` and `--without`. What `--without` finds is often deleted, so any doubt counts as a partner or stops the run.
import {
  canonical,
  causeOf,
  Disk,
  getOrAdd,
  leadsToFolder,
  nameStart,
  once,
  pathError,
  pathOf,
  pathRules,
  readNames,
  statIfExists,
  type Folder,
  type Located,
  type Path,
} from '@npaths/core/internal';
import { isPhotoOrVideo } from '../companions/kinds.js';
import { withoutHashes } from '../numbers/digits.js';
import { contextOf, type Entry, type Scope } from '../template/context.js';
import { Template } from '../template/template.js';
import { SubstringIndex } from './substring-index.js';

/** Stands for a `*` that was typed. No name or value has this character, which is half of a surrogate pair. */
const STAR = '\ud800';
// How many partners are collected: an error shows no more.
const MAX_PARTNERS = 4;
// Such a number may start with a date, or with part of an ID.
const LONG_NUMBER = /\d{6,}/g;

/** The names in some folders, by `keyOf`. */
interface Index {
  readonly byKey: Map<string, Located[]>;
  readonly search: SubstringIndex;
}

/** Finds the paths that a template names for each file. It reads each folder once. */
export class Partners {
  readonly template: Template;
  private readonly disk = new Disk();
  private readonly isBeside: boolean;
  /** Whether a `*` may not lengthen the number in a value, as from E1 to E10. */
  private readonly keepsNumbers: boolean;
  private readonly indexes = new Map<Path, Index>();
  private readonly listings = new Map<Folder, Path[]>();

  constructor(
    source: string,
    scope: Scope,
    private readonly option: string,
  ) {
    this.template = new Template(source, scope, option, (text) => text.replaceAll('*', STAR));
    const { typed, startsWithPath } = this.template;
    this.isBeside = !startsWithPath && !pathRules.withSlashes(source).includes('/');
    this.keepsNumbers = option === '--with' && !/\d\*|\*\d/.test(source);
    const fixed = typed.slice(0, nameStart(typed.split(/[\0\ud800]/u)[0]!));
    if (fixed !== '' && !leadsToFolder(fixed))
      throw pathError(fixed, `is not a folder, so ${option} can find no partner in it; is it mounted?`);
  }

  /** The first few. A file is not its own partner. */
  of(entry: Entry): Located[] {
    const filled = this.template.path(contextOf(entry)).split(STAR).map(canonical).join(STAR);
    const cut = nameStart(filled);
    const name = filled.slice(cut);
    // `a/**` is all that is beneath a.
    const dir = (this.isBeside ? entry.dir : '') + filled.slice(0, cut) + (name === STAR + STAR ? `${name}/` : '');
    const index = getOrAdd(this.indexes, dir, () => this.indexOf(dir));

    const partners: Located[] = [];
    for (const key of name.includes(STAR) ? this.matchingKeys(index, name) : [keyOf(name)]) {
      for (const found of index.byKey.get(key) ?? []) {
        if (found.name === entry.name && found.folder.path === entry.folder.path) continue;
        // What has a partner is often deleted too, and a broken link is none.
        if (this.option === '--with' && isBroken(found)) continue;
        if (partners.push(found) === MAX_PARTNERS) return partners;
      }
    }
    // a.JPG stands in for a.jpg only where there is no a.jpg.
    const exact = partners.filter((found) => found.name === name);
    if (exact.length > 0 || partners.length > 0 || name.includes(STAR) || dir.includes(STAR))
      return exact.length > 0 ? exact : partners;
    // A volume that ignores case has the partner under another spelling.
    const place = this.disk.locate({ dir, name });
    const isOwn = place.folder.path === entry.folder.path && place.folder.key(name) === place.folder.key(entry.name);
    return !isOwn && place.folder.ignoresCase() && place.folder.has(name) ? [place] : [];
  }

  private *matchingKeys({ search }: Index, pattern: Path): Generator<string> {
    const typed = pattern.normalize().split(STAR);
    const folded = typed.map(keyOf);
    const pieces = typed.with(-1, folded.at(-1)!);
    for (const key of search.mayHoldAll(pieces)) {
      // As in a shell, a wildcard does not match the dot that hides a name.
      const isVisible = !key.startsWith('.') || pieces[0] !== '';
      if (isVisible && [pieces, folded].some((one) => fits(key, one, this.keepsNumbers))) yield key;
    }
  }

  private indexOf(dirPattern: Path): Index {
    const byKey = new Map<string, Located[]>();
    for (const [folder, dir] of this.foldersAt(dirPattern))
      for (const name of this.namesIn(folder, dir)) getOrAdd(byKey, keyOf(name), () => []).push({ dir, folder, name });
    return { byKey, search: new SubstringIndex(byKey) };
  }

  /** The folders that match, each with its spelling. Links are followed, and no folder is entered twice. */
  private foldersAt(pattern: Path): Map<Folder, Path> {
    const root = pathRules.rootOf(pattern);
    let found = new Map([[this.disk.folderAt(root), root]]);
    for (const part of pattern.slice(root.length).split('/').slice(0, -1)) {
      const isDeep = part === STAR + STAR;
      const next = isDeep ? found : new Map<Folder, Path>();
      for (const [folder, dir] of found) {
        for (const name of this.subfoldersOf(folder, dir, part)) {
          const child = this.disk.step(folder, name);
          if (child.state === 'present' && !next.has(child)) next.set(child, `${dir}${name}/`);
        }
      }
      found = next;
    }
    return found;
  }

  private subfoldersOf(folder: Folder, dir: Path, part: Path): Path[] {
    if (!part.includes(STAR)) return [...new Set([part, part.normalize('NFC'), part.normalize('NFD')])];
    const pieces = part.normalize().split(STAR);
    return this.namesIn(folder, dir).filter(
      (name) =>
        (!name.startsWith('.') || pieces[0] !== '') &&
        fits(name.normalize(), pieces, this.keepsNumbers) &&
        (folder.hasSubfolder(name) || folder.hasLink(name)),
    );
  }

  private namesIn(folder: Folder, dir: Path): Path[] {
    return getOrAdd(this.listings, folder, () => {
      try {
        return readNames(folder.prefix || '.');
      } catch (cause) {
        throw pathError(dir || '.', `${causeOf(cause)}, so ${this.option} cannot tell what it holds`, { cause });
      }
    });
  }
}

function isBroken(place: Located): boolean {
  return place.folder.hasLink(place.name) && statIfExists(pathOf(place), { followsLinks: true }) === undefined;
}

/** The case of an extension, as of both in a.JPG.xmp, and the Unicode form of an accent make no difference. */
function keyOf(name: Path): string {
  const text = name.normalize();
  let start = text.lastIndexOf('.');
  if (start > 0 && isPhotoOrVideo(text.slice(0, start))) start = text.lastIndexOf('.', start - 1);
  return start === -1 ? text : text.slice(0, start) + text.slice(start).toLowerCase();
}

/** Whether the name is these pieces, with any text between them. */
function fits(name: string, pieces: readonly string[], keepsNumbers: boolean): boolean {
  const short = once(() => withoutHashes(name).replace(LONG_NUMBER, (digits) => '#'.repeat(digits.length)));
  const cutsNumber = (at: number): boolean => keepsNumbers && at > 0 && /^\d\d/.test(short().slice(at - 1));
  const isAt = (piece: string, at: number): boolean =>
    name.startsWith(piece, at) && (piece === '' || !(cutsNumber(at) || cutsNumber(at + piece.length)));
  if (!isAt(pieces[0]!, 0)) return false;
  let at = pieces[0]!.length;
  for (const piece of pieces.slice(1, -1)) {
    while ((at = name.indexOf(piece, at)) !== -1 && !isAt(piece, at)) at++;
    if (at === -1) return false;
    at += piece.length;
  }
  const last = name.length - pieces.at(-1)!.length;
  return last >= at && isAt(pieces.at(-1)!, last);
}
