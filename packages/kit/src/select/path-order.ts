import { pathOf, sortNaturally, type Path, type Spelled } from '@npaths/core/internal/paths';

interface Series {
  readonly first: number;
  readonly last: number;
}

const ZERO = 0x30;
const NINE = 0x39;
// Shorter series save too little.
const MIN_MEAN_LENGTH = 4;

/** The natural order of whole paths, without a sort key for each where that can be avoided. */
export function inNaturalOrder<T extends Spelled>(items: readonly T[]): T[] {
  if (items.every(({ dir }) => dir === items[0]!.dir)) return sortNaturally(items, ({ name }) => name);
  return sortSeries(items) ?? sortNaturally(items, pathOf);
}

/** A walk gives each folder's numbered files in order. Such series are sorted by their first paths, unless two overlap. */
function sortSeries<T extends Spelled>(items: readonly T[]): T[] | undefined {
  const all: Series[] = [];
  for (let first = 0, last = 0; first < items.length; first = ++last) {
    while (last + 1 < items.length && continuesSeries(items[last]!, items[last + 1]!)) last++;
    if (all.push({ first, last }) * MIN_MEAN_LENGTH > items.length) return undefined;
  }
  const order = sortNaturally(all, ({ first }) => pathOf(items[first]!));
  if (hasOverlap(order, items)) return undefined;
  const sorted = [...items];
  let at = 0;
  for (const { first, last } of order) for (let index = first; index <= last; index++) sorted[at++] = items[index]!;
  return sorted;
}

/** A series can only start in the middle of the one before it if it is in that one's folder, or beneath it. */
function hasOverlap(order: readonly Series[], items: readonly Spelled[]): boolean {
  const ends = order.slice(1).flatMap(({ first }, index) => {
    const { last } = order[index]!;
    return items[first]!.dir.startsWith(items[last]!.dir) ? [last, first] : [];
  });
  // Equal paths keep the order of the list.
  const sorted = sortNaturally(
    ends.toSorted((one, other) => one - other),
    (end) => pathOf(items[end]!),
  );
  return sorted.some((end, index) => end !== ends[index]);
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
