import { extensionStart, getOrAdd, PlaceMap, sortNaturally, type Folder, type Path } from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { UnitMember } from '../template/context.js';
import { clippedNames, CONVENTIONS, NUMBERED_JSON } from './conventions.js';
import { isSubtitle, isSubtitleTag } from './kinds.js';

const LAST_TURNS = 1000;

/** Works out from their names which files belong together. */
export function findMembers(entries: readonly Entry[]): Map<Entry, UnitMember> {
  const files = entries.filter(({ folder, name }) => !folder.hasSubfolder(name));
  const turns = sortNaturally(files, ({ name }) => name).map((entry) => ({ entry, turn: turnOf(entry) }));
  const finder = new Finder(files);
  for (const { entry } of turns.sort((one, other) => one.turn - other.turn)) finder.add(entry);
  return finder.members;
}

/** A file must be known before those that belong to it. They have more dots or as many, except for a clipped JSON. */
function turnOf({ name }: Entry): number {
  const mayBelong = isSubtitle(name) || CONVENTIONS.some((convention) => convention.name.test(name));
  return name.split('.').length + (mayBelong ? 0.5 : 0) + (/\.json(?:\.|$)/.test(name) ? LAST_TURNS : 0);
}

class Finder {
  readonly members = new Map<Entry, UnitMember>();
  /** Null for a clipped name that the files of two pairs have. */
  private readonly byName = new PlaceMap<Entry | null>();
  private readonly byStem = new PlaceMap<Entry[]>();
  private readonly foldersWith = new Map<RegExp, Set<Folder>>();

  constructor(private readonly files: readonly Entry[]) {}

  add(entry: Entry): void {
    const { folder, name } = entry;
    const member = this.asSidecar(entry) ?? this.byKnownStem(entry) ?? this.byConvention(entry) ?? this.asFirst(entry);
    member.unit.push(entry);
    this.members.set(entry, member);
    this.byName.add(folder, name.toLowerCase(), entry);
    this.byName.set(folder, name, entry);
    for (const clipped of name.endsWith('.json') ? [] : clippedNames(name)) {
      const other = this.byName.get(folder, clipped);
      if (other === undefined) this.byName.set(folder, clipped, entry);
      else if (other && this.members.get(other)!.unit !== member.unit) this.byName.set(folder, clipped, null);
    }
  }

  /** a.JPG.xmp, or a.jpg.supplemental-metadata.json, beside a.JPG. */
  private asSidecar({ folder, name }: Entry): UnitMember | undefined {
    if (NUMBERED_JSON.test(name)) return undefined;
    for (let end = extensionStart(name); end > 0; end = name.lastIndexOf('.', end - 1)) {
      const start = name.slice(0, end);
      // The 2 of v1.2 is no extension, so v1.2.3.txt is not its sidecar.
      if (end === name.length || !/.\.\d*[a-z][a-z\d]*$/is.test(start)) continue;
      const host = this.byName.get(folder, start) ?? this.byName.get(folder, start.toLowerCase());
      const member = host && this.members.get(host)!;
      if (!member) continue;
      const base = member.stem + member.mark;
      if (name.startsWith(base)) return { ...member, suffix: name.slice(base.length), host };
      if (start === host.name) return { ...member, suffix: member.suffix + name.slice(end), host };
    }
    return undefined;
  }

  /** a.CR2 beside a.JPG, and b.pt-BR.forced.srt beside b.mkv. The longest stem that fits is taken. */
  private byKnownStem({ folder, name }: Entry): UnitMember | undefined {
    for (let stem: Path = name.slice(0, extensionStart(name)); ;) {
      const unit = this.byStem.get(folder, stem);
      if (unit) return { unit, stem, mark: '', suffix: name.slice(stem.length) };
      const dot = stem.lastIndexOf('.');
      if (!isSubtitle(name) || dot <= 0 || !isSubtitleTag(stem.slice(dot + 1))) return undefined;
      stem = stem.slice(0, dot);
    }
  }

  private byConvention({ folder, name }: Entry): UnitMember | undefined {
    for (const { name: pattern, of, mark = '', suffix, beside } of CONVENTIONS) {
      const fill = (text: string): string => name.replace(pattern, text);
      if (!pattern.test(name) || (beside && !this.hasFile(folder, beside))) continue;
      for (const key of of.map(fill)) {
        const host = this.byName.get(folder, key) ?? undefined;
        const main = host ?? this.byStem.get(folder, key)?.[0];
        const member = main && this.members.get(main)!;
        if (!member) continue;
        return { ...member, mark: member.mark + fill(mark), suffix: (host ? member.suffix : '') + fill(suffix), host };
      }
    }
    return undefined;
  }

  private hasFile(folder: Folder, pattern: RegExp): boolean {
    const find = (): Set<Folder> =>
      new Set(this.files.filter(({ name }) => pattern.test(name)).map((file) => file.folder));
    return getOrAdd(this.foldersWith, pattern, find).has(folder);
  }

  private asFirst({ folder, name }: Entry): UnitMember {
    const stem = name.slice(0, extensionStart(name));
    const unit: Entry[] = [];
    this.byStem.set(folder, stem, unit);
    return { unit, stem, mark: '', suffix: name.slice(stem.length) };
  }
}
