import type { Path } from '../paths/bytes.js';
import { pathOf, type Spelled } from '../paths/name.js';
import { sortNaturally } from '../paths/natural-order.js';

const ZERO = 0x30;
const NINE = 0x39;
// Shorter series save nothing, as both ends of each are sorted.
const MIN_MEAN_LENGTH = 4;

/** The natural order of whole paths, without a sort key for each where that can be avoided. */
export function inNaturalOrder<T extends Spelled>(items: readonly T[]): T[] {
  if (items.every(({ dir }) => dir === items[0]!.dir)) return sortNaturally(items, ({ name }) => name);
  return sortSeries(items) ?? sortNaturally(items, pathOf);
}

/** A walk gives each folder's numbered files in order. Only the ends of such series are sorted, unless two overlap. */
function sortSeries<T extends Spelled>(items: readonly T[]): T[] | undefined {
  const ends: number[] = [];
  for (let first = 0, last = 0; first < items.length; first = ++last) {
    while (last + 1 < items.length && continuesSeries(items[last]!, items[last + 1]!)) last++;
    if (ends.push(first, last) * MIN_MEAN_LENGTH > 2 * items.length) return undefined;
  }
  const order = sortNaturally([...ends.keys()], (end) => pathOf(items[ends[end]!]!));
  const sorted: T[] = [];
  for (let at = 0; at < order.length; at += 2) {
    const end = order[at]!;
    if (end % 2 !== 0 || order[at + 1] !== end + 1) return undefined;
    for (let index = ends[end]!; index <= ends[end + 1]!; index++) sorted.push(items[index]!);
  }
  return sorted;
}

function continuesSeries(before: Spelled, { dir, name }: Spelled): boolean {
  return dir === before.dir && name.length === before.name.length && risesInDigitsOnly(before.name, name);
}

function risesInDigitsOnly(one: Path, other: Path): boolean {
  let difference = 0;
  for (let at = 0; at < one.length; at++) {
    const unit = one.charCodeAt(at);
    const otherUnit = other.charCodeAt(at);
    if (unit === otherUnit) continue;
    if (unit < ZERO || unit > NINE || otherUnit < ZERO || otherUnit > NINE) return false;
    difference ||= otherUnit - unit;
  }
  return difference > 0;
}
