import { extensionStart } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import { findMembers, type Member } from './find.js';
import { isOfVideo, kindOf, KINDS } from './kinds.js';

/** `--pair`: files with the same folder and stem, and their sidecars. Until `find` is called, every file stands alone. */
export class Pairs {
  private members = new Map<Entry, Member>();

  find(entries: readonly Entry[]): void {
    this.members = findMembers(entries);
    for (const family of this.families()) family.sort((one, other) => this.rankOf(one) - this.rankOf(other));
  }

  families(): Set<Entry[]> {
    return new Set(Array.from(this.members.values(), ({ family }) => family));
  }

  /** Nothing for a folder, which is never in a pair. */
  memberOf(entry: Entry): Member | undefined {
    return this.members.get(entry);
  }

  /** The files that may speak for this one's metadata, in order. */
  familyOf(entry: Entry): readonly Entry[] {
    return this.members.get(entry)?.family ?? [entry];
  }

  /** Whether its name is the stem and one extension, which a.JPG.xmp, b.en.srt and C0001M01.XML are not. */
  isPlain(entry: Entry): boolean {
    const member = this.members.get(entry);
    return member === undefined || member.stem === entry.name.slice(0, extensionStart(entry.name));
  }

  /** Makes one pair of each set of pictures and videos. The other files of their family go with the one they are about. */
  split(shots: readonly (readonly Entry[])[]): void {
    const family = this.familyOf(shots[0]![0]!);
    const withVideo = shots.find((shot) => shot.some(({ name }) => kindOf(name) === 'video'));
    const shotOf = (entry: Entry): readonly Entry[] | undefined => {
      const { host } = this.members.get(entry)!;
      if (host) return shotOf(host);
      return shots.find((shot) => shot.includes(entry)) ?? (isOfVideo(entry.name) ? withVideo : undefined) ?? shots[0];
    };
    for (const part of groupBy(family, shotOf).values())
      for (const entry of part) this.members.set(entry, { ...this.members.get(entry)!, family: part });
  }

  private rankOf(entry: Entry): number {
    // The video of a Pixel's motion photo, a.MP, is the host of the picture, a.MP.jpg.
    if (entry.name.endsWith('.MP')) return Number.MAX_SAFE_INTEGER;
    return KINDS.indexOf(kindOf(entry.name)) + (this.isPlain(entry) ? 0 : KINDS.length);
  }
}
