import type { Move } from '@npaths/core/internal/moves';
import { extensionStart, PlaceMap, sortNaturally, type Path } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/core/internal/template';

/** `--pair`: files with the same folder and stem. Until `find` is called, every file stands alone. */
export class Pairs {
  private readonly families = new Map<Entry, Entry[]>();
  private readonly partners = new Map<Entry, Entry[]>();
  private readonly partnerMoves = new Map<Entry, Move>();

  find(entries: readonly Entry[]): void {
    const byStem = new PlaceMap<Entry[]>();
    for (const entry of sortNaturally(entries, ({ name }) => name)) {
      const { folder, name } = entry;
      if (folder.hasSubfolder(name)) continue;
      const stem = name.slice(0, extensionStart(name));
      byStem.add(folder, stem, []);
      const family = byStem.get(folder, stem)!;
      family.push(entry);
      this.families.set(entry, family);
    }
  }

  /** The files that may speak for this one's metadata, in order. */
  familyOf(entry: Entry): readonly Entry[] {
    return this.families.get(entry) ?? [entry];
  }

  /** The first of each pair among the entries that were kept, and all that stand alone. */
  regroup(entries: Entry[]): Entry[] {
    if (this.families.size === 0) return entries;
    const leaders = new Map<readonly Entry[], Entry>();
    for (const entry of entries) {
      const family = this.familyOf(entry);
      const leader = leaders.get(family);
      if (leader === undefined) leaders.set(family, entry);
      else this.partners.set(leader, [...(this.partners.get(leader) ?? []), entry]);
    }
    return [...leaders.values()];
  }

  partnersOf(leader: Entry): Entry[] | undefined {
    return this.partners.size === 0 ? undefined : this.partners.get(leader);
  }

  /** Makes the planner number or skip these moves together. */
  bind(unit: readonly Move[]): void {
    for (const move of unit) {
      move.unit = unit;
      this.partnerMoves.set(move.source, move);
    }
  }

  inListOrder(leaderMoves: Move[], entries: readonly Entry[]): Move[] {
    if (this.partnerMoves.size === 0) return leaderMoves;
    for (const move of leaderMoves) this.partnerMoves.set(move.source, move);
    return entries.map((entry) => this.partnerMoves.get(entry)!);
  }
}

/** The new stem of the first member, with the new extension of this one. */
export function withStemOf(first: Move, member: Entry, ownName: Path): Path {
  return (
    first.name.slice(0, newStemLength(first.source.name, first.name)) +
    ownName.slice(newStemLength(member.name, ownName))
  );
}

/** A new stem may hold dots, so the old extension is the better guide. */
function newStemLength(oldName: Path, newName: Path): number {
  const extension = oldName.slice(extensionStart(oldName));
  return newName.toLowerCase().endsWith(extension.toLowerCase())
    ? newName.length - extension.length
    : extensionStart(newName);
}
