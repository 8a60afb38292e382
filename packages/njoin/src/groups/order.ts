import { pathOf, sortByBytes, sortNaturally } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';

// The shell numbers the pipes of <(...) downwards.
const SUBSTITUTED_PIPE = /^\/(?:dev|proc\/self)\/fd\/$/;
const HEXADECIMAL = /^[\da-f]+$/;

export function inDefaultOrder(listed: readonly Entry[]): Entry[] {
  return keepPiecesInOrder(sortNaturally([...listed], pathOf), positionsIn(listed));
}

/**
 * Natural order reads the digits in `x09 x0a x10` as numbers, and so mixes up the pieces of `split -x`. This gives byte
 * order instead for names that are numbered in hexadecimal, or that have one length and were listed in byte order.
 */
export function keepPiecesInOrder(natural: Entry[], positionOf: (entry: Entry) => number): Entry[] {
  if (natural.length < 2) return natural;
  const paths = natural.map(pathOf);
  const isHexadecimal = areHexadecimal(paths);
  if (!isHexadecimal && paths.some(({ length }) => length !== paths[0]!.length)) return natural;
  const byBytes = sortByBytes([...natural], pathOf);
  if (isHexadecimal || isSameOrder(byBytes, natural)) return byBytes;
  const wasListedSo = byBytes.every(
    (entry, index) => index === 0 || positionOf(byBytes[index - 1]!) < positionOf(entry),
  );
  return wasListedSo ? byBytes : natural;
}

/** Sorts each set of names that differ only in their numbers, within the positions that the set has. */
export function inNumericOrder(entries: readonly Entry[]): Entry[] {
  const ordered = [...entries];
  const positionOf = positionsIn(entries);
  const shapeOf = (index: number): string | number =>
    SUBSTITUTED_PIPE.test(entries[index]!.dir) ? index : pathOf(entries[index]!).replace(/\d+/g, '\0');
  for (const positions of groupBy(entries.keys(), shapeOf).values()) {
    const members = positions.map((index) => entries[index]!);
    const sorted = keepPiecesInOrder(sortNaturally(members, pathOf), positionOf);
    positions.forEach((position, rank) => (ordered[position] = sorted[rank]!));
  }
  return ordered;
}

/** Builds its index only when it is first asked, which for most lists is never. */
export function positionsIn(entries: readonly Entry[]): (entry: Entry) => number {
  let positions: Map<Entry, number> | undefined;
  return (entry) => (positions ??= new Map(entries.map((one, index) => [one, index]))).get(entry)!;
}

export function isSameOrder(one: readonly Entry[], other: readonly Entry[]): boolean {
  return one.every((entry, index) => entry === other[index]);
}

/** Whether the paths differ only in a hexadecimal counter, which `split` widens from `ef` to `f000`. */
function areHexadecimal(paths: readonly string[]): boolean {
  const first = paths[0]!;
  let [before, after] = [first.length, first.length];
  for (const path of paths) {
    while (before > 0 && !path.startsWith(first.slice(0, before))) before--;
    while (after > 0 && !path.endsWith(first.slice(-after))) after--;
  }
  const counters = paths.map((path) => path.slice(before, path.length - after));
  if (!counters.every((counter) => HEXADECIMAL.test(counter)) || !counters.some((counter) => /[a-f]/.test(counter)))
    return false;
  const isWidened = (counter: string): boolean => counter.length === 2 + 2 * /^f*/.exec(counter)![0].length;
  return counters.every(({ length }) => length === counters[0]!.length) || counters.every(isWidened);
}
