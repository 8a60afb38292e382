import { pathOf, sortByBytes, sortNaturally } from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';

const HEXADECIMAL = /^[\da-f]+$/;

/**
 * Natural order reads the digits in `x09 x0a x10` as numbers, and so mixes up the pieces of `split -x`. This gives byte
 * order instead for names that are numbered in hexadecimal, or that have one length and were listed in byte order.
 */
export function sortAsPieces(listed: Entry[]): Entry[] {
  if (listed.length < 2) return listed;
  const paths = listed.map(pathOf);
  const byBytes = sortByBytes([...listed], pathOf);
  const wasListedSo = listed.every((entry, at) => entry === byBytes[at] && paths[at]!.length === paths[0]!.length);
  return wasListedSo || areHexadecimal(paths) ? byBytes : sortNaturally([...listed], pathOf);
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
