import type { DateUnit } from '@npaths/kit/numbers';
import type { Path } from '@npaths/core/internal/paths';

export type Unit = 'number' | 'decimal' | 'letters' | DateUnit;
export type End = 'first' | 'last';
export type Writer = (position: bigint) => string;

/** A kind of counter, as one sequence spells it. Neighbours have positions that differ by one. */
export interface Counter {
  readonly unit: Unit;
  readonly write: Writer;
  /** The position that `--first` or `--last` means, if its text fits this kind. */
  bound(text: string, end: End): bigint | undefined;
  /** Other ways in which a path may spell the same position, as the folder `2024-01` does for each of its days. */
  repeats(): Writer[];
  /** For dates: milliseconds whose UTC fields show the start of the position. */
  readonly timeAt?: (position: bigint) => number;
  /** Whether a stride of any size is believed, and from how many members. */
  readonly membersForAnyStride?: number;
  /** For decimals: how many digits of a position come after the point. */
  readonly decimals?: number;
  /** What the user should be told of this reading. */
  readonly note?: string;
}

/** A place in a path where a counter may start. */
export interface Cursor {
  readonly path: Path;
  /** The start of `path` that may hold a counter, with `#` over digits that cannot be one. */
  readonly text: string;
  readonly start: number;
}

/** A path with its counter read. */
export interface Member extends Cursor {
  readonly end: number;
  /** Beyond `end` if a time of day follows a date that is counted in days. */
  timeEnd: number;
  /** A plain number where that is exact, as those sort much faster. */
  readonly position: number | bigint;
}

/** What one reader makes of the same place in several paths. */
export interface Column {
  readonly members: readonly Member[];
  counterFor(members: readonly Member[]): Counter;
  /** `possible` is for layouts that plain numbers have too, and `even` for times at an even interval. */
  readonly evidence: 'plain' | 'possible' | 'sure' | 'even';
  /** Whether it fits so well that no other reading is tried. */
  readonly isCertain?: boolean;
  /** The layout of a date. */
  readonly format?: string;
  /** Whether digits after the counter are a time of day, and so no second counter. */
  readonly hasTime?: boolean;
}

export function memberAt({ path, text, start }: Cursor, end: number, position: number | bigint, timeEnd = end): Member {
  return { path, text, start, end, timeEnd, position };
}

/** Gives nothing as soon as one item cannot be read. */
export function readAll<T, R>(items: readonly T[], read: (item: T) => R | undefined): R[] | undefined {
  const results: R[] = [];
  for (const item of items) {
    const result = read(item);
    if (result === undefined) return undefined;
    results.push(result);
  }
  return results;
}
