import { extensionStart, PlaceMap, sortNaturally, type Path } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import { isSubtitle, isSubtitleTag, metadataRank } from './sidecars.js';

/** A file's place in its pair. */
export interface Member {
  /** All files of the pair, in the order in which they are asked for metadata. */
  readonly family: Entry[];
  /** How much of its name it shares with the others. */
  readonly stemLength: number;
  /** The file whose whole name starts its own, as a.JPG does for a.JPG.xmp. */
  readonly host?: Entry;
}

/** `--pair`: files with the same folder and stem, and their sidecars. Until `find` is called, every file stands alone. */
export class Pairs {
  private readonly members = new Map<Entry, Member>();

  find(entries: readonly Entry[]): void {
    const files = sortNaturally(
      entries.filter(({ folder, name }) => !folder.hasSubfolder(name)),
      ({ name }) => name,
    );
    const byName = new PlaceMap<Entry>();
    const byStem = new PlaceMap<Entry[]>();
    // A host must be known before its sidecars, and a film before its subtitles.
    const turnOf = ({ name }: Entry): number => name.split('.').length + (isSubtitle(name) ? 0.5 : 0);
    for (const entry of files.sort((one, other) => turnOf(one) - turnOf(other))) {
      const member = this.asSidecar(entry, byName) ?? asSubtitle(entry, byStem) ?? byOwnStem(entry, byStem);
      member.family.push(entry);
      this.members.set(entry, member);
      byName.add(entry.folder, entry.name.toLowerCase(), entry);
      byName.set(entry.folder, entry.name, entry);
    }
    for (const family of new Set(Array.from(this.members.values(), ({ family }) => family)))
      family.sort((one, other) => this.rankOf(one) - this.rankOf(other));
  }

  /** Nothing for a folder, which is never in a pair. */
  memberOf(entry: Entry): Member | undefined {
    return this.members.get(entry);
  }

  /** The files that may speak for this one's metadata, in order. */
  familyOf(entry: Entry): readonly Entry[] {
    return this.members.get(entry)?.family ?? [entry];
  }

  /** Whether it has more suffixes than one, as a.JPG.xmp and b.en.srt have. */
  hasSuffixes(entry: Entry): boolean {
    return (this.members.get(entry)?.stemLength ?? Infinity) < extensionStart(entry.name);
  }

  private rankOf(entry: Entry): number {
    return this.hasSuffixes(entry) ? Number.MAX_SAFE_INTEGER : metadataRank(entry.name);
  }

  /** a.JPG.xmp, or a.jpg.supplemental-metadata.json, beside a.JPG. */
  private asSidecar({ folder, name }: Entry, byName: PlaceMap<Entry>): Member | undefined {
    for (let end = extensionStart(name); end > 0; end = name.lastIndexOf('.', end - 1)) {
      const start = name.slice(0, end);
      // The 2 of v1.2 is no extension, so v1.2.3.txt is not its sidecar.
      if (end === name.length || !/.\.\d*[a-z][a-z\d]*$/is.test(start)) continue;
      const host = byName.get(folder, start) ?? byName.get(folder, start.toLowerCase());
      const member = host && this.members.get(host)!;
      if (member && name.startsWith(host.name.slice(0, member.stemLength))) return { ...member, host };
    }
    return undefined;
  }
}

/** b.en.srt, or b.pt-BR.forced.srt, beside b.mkv. The longest stem that fits is taken. */
function asSubtitle({ folder, name }: Entry, byStem: PlaceMap<Entry[]>): Member | undefined {
  if (!isSubtitle(name)) return undefined;
  for (let stem: Path = name.slice(0, extensionStart(name)); ;) {
    const family = byStem.get(folder, stem);
    if (family) return { family, stemLength: stem.length };
    const dot = stem.lastIndexOf('.');
    if (dot <= 0 || !isSubtitleTag(stem.slice(dot + 1))) return undefined;
    stem = stem.slice(0, dot);
  }
}

function byOwnStem({ folder, name }: Entry, byStem: PlaceMap<Entry[]>): Member {
  const stem = name.slice(0, extensionStart(name));
  byStem.add(folder, stem, []);
  return { family: byStem.get(folder, stem)!, stemLength: stem.length };
}
