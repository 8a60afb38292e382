// Loaded on demand.
import { bindUnit, Move } from '@npaths/core/internal/moves';
import { extensionStart, type Located, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import type { Pairs } from '../pairs.js';

/** Where the rule would put the pair's leader, if that had `name`. */
export type Place = (name: Path) => Located;

/** The chosen files of each pair, by their leader: the first that has one suffix only. Leaders keep their order. */
export function groupPairs(entries: readonly Entry[], pairs: Pairs): Map<Entry, Entry[]> {
  const byLeader = new Map<Entry, Entry[]>();
  for (const members of groupBy(entries, (entry) => pairs.memberOf(entry)?.family ?? entry).values())
    byLeader.set(members.find((member) => !pairs.hasSuffixes(member)) ?? members[0]!, members);
  return new Map(entries.filter((entry) => byLeader.has(entry)).map((leader) => [leader, byLeader.get(leader)!]));
}

/** One move for each member. All get the leader's new stem, and the planner numbers or skips them together. */
export function movePair(
  leader: Entry,
  members: readonly Entry[],
  pairs: Pairs,
  place: Place,
  sharesFolder: boolean,
): Move[] {
  // A member is placed as if it had its last suffix only, so that {stem} is the same for all.
  const plainName = (entry: Entry): Path =>
    pairs.hasSuffixes(entry)
      ? entry.name.slice(0, pairs.memberOf(entry)!.stemLength) + extensionOf(entry.name)
      : entry.name;
  const first = place(plainName(leader));
  const isFolder = pairs.memberOf(leader) === undefined;
  const stem = isFolder ? first.name : first.name.slice(0, newStemLength(plainName(leader), first.name));

  const targetOf = (entry: Entry): Located => {
    const own = entry === leader ? first : place(plainName(entry));
    const extension = isFolder ? '' : own.name.slice(newStemLength(plainName(entry), own.name));
    if (!pairs.hasSuffixes(entry)) return { ...(sharesFolder ? first : own), name: stem + extension };
    // A rule may change the case of the last suffix, and nothing else of them.
    const old = extensionOf(entry.name);
    const last = extension.toLowerCase() === old.toLowerCase() ? extension : old;
    const { host, stemLength } = pairs.memberOf(entry)!;
    if (host === undefined || !members.includes(host))
      return { ...first, name: stem + entry.name.slice(stemLength, -old.length) + last };
    const { dir, folder, name } = targetOf(host);
    // One that spells its host's extension in another case keeps that spelling while the extension stays.
    const start =
      name === stem + host.name.slice(stemLength) ? stem + entry.name.slice(stemLength, host.name.length) : name;
    return { dir, folder, name: start + entry.name.slice(host.name.length, -old.length) + last };
  };

  const moves = members.map((entry) => new Move(entry, targetOf(entry)));
  if (!isFolder) for (const move of moves) move.stemLength = stem.length;
  if (moves.length > 1) bindUnit(moves);
  return moves;
}

function extensionOf(name: Path): Path {
  return name.slice(extensionStart(name));
}

/** A new stem may hold dots, so the old extension is the better guide. */
function newStemLength(oldName: Path, newName: Path): number {
  const extension = extensionOf(oldName);
  return newName.toLowerCase().endsWith(extension.toLowerCase())
    ? newName.length - extension.length
    : extensionStart(newName);
}
