import { bindUnit, Move } from '@npaths/core/internal/moves';
import { extensionStart, type Located, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import type { Member } from './find.js';
import type { Pairs } from './pairs.js';

/** Where the rule would put the pair's leader, if that had `name`. */
export type Place = (name: Path) => Located;

/** The chosen files of each pair, by their leader: the first that has a plain name. Leaders keep their order. */
export function groupPairs(entries: readonly Entry[], pairs: Pairs): Map<Entry, Entry[]> {
  const byLeader = new Map<Entry, Entry[]>();
  for (const members of groupBy(entries, (entry) => pairs.memberOf(entry)?.family ?? entry).values())
    byLeader.set(members.find((member) => pairs.isPlain(member)) ?? members[0]!, members);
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
  if (pairs.memberOf(leader) === undefined) return [new Move(leader, place(leader.name))];
  const memberOf = (entry: Entry): Member => pairs.memberOf(entry)!;
  // A member is placed as if it had its last suffix only, so that {stem} is the same for all.
  const plainName = (entry: Entry): Path => memberOf(entry).stem + extensionOf(entry.name);
  const first = place(plainName(leader));
  const stem = first.name.slice(0, newStemLength(plainName(leader), first.name));

  const newPlaceOf = (entry: Entry): { at: Located; suffix: string } => {
    const own = entry === leader ? first : place(plainName(entry));
    const extension = own.name.slice(newStemLength(plainName(entry), own.name));
    if (pairs.isPlain(entry)) return { at: sharesFolder ? first : own, suffix: extension };
    // A rule may change the case of the last suffix, and nothing else of them.
    const old = extensionOf(entry.name);
    const { host, suffix: oldSuffix } = memberOf(entry);
    const suffix = oldSuffix.slice(0, -old.length) + (extension.toLowerCase() === old.toLowerCase() ? extension : old);
    if (host === undefined || !members.includes(host)) return { at: first, suffix };
    const [before, after] = [memberOf(host).suffix, newPlaceOf(host)];
    // One that spells its host's extension in another case keeps that spelling while the extension stays.
    return { at: after.at, suffix: after.suffix === before ? suffix : after.suffix + suffix.slice(before.length) };
  };

  const moveOf = (entry: Entry): Move => {
    const { at, suffix } = newPlaceOf(entry);
    const old = memberOf(entry);
    // A maker's name that does not start with the stem, such as GL010001.LRV, is kept if the rule changes nothing.
    const isKept = stem === old.stem && suffix === old.suffix && entry.name !== stem + old.mark + suffix;
    const move = new Move(entry, { ...at, name: isKept ? entry.name : stem + old.mark + suffix });
    move.stemLength = isKept ? extensionStart(entry.name) : stem.length;
    return move;
  };

  // The planner takes the old stem from the first.
  const moves = [leader, ...members.filter((entry) => entry !== leader)].map(moveOf);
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
