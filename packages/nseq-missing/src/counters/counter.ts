import type { End, Unit } from '../calendar.js';
import type { ListedName } from '../list/names.js';

export type Writer = (position: bigint) => string;

/** A kind of counter, as one sequence spells it. Neighbours have positions that differ by one. */
export interface Counter {
  readonly unit: Unit;
  readonly write: Writer;
  /** The position that a text such as that of `--first` or `--last` means, if it fits this kind. */
  bound(text: string, end: End): bigint | undefined;
  /** Other ways in which a path may spell the same position, as the folder `2024-01` does for each of its days. */
  repeats(): Writer[];
  /** For dates: milliseconds whose UTC fields show the start of the position. */
  readonly timeAt?: (position: bigint) => number;
  /** Whether a step of any size is usual, as between times or decimals. */
  readonly hasAnyStep?: boolean;
  /** For decimals: how many digits of a position come after the point. */
  readonly decimals?: number;
  readonly hasMixedPadding?: boolean;
}

/** A name whose counter has been read, from `start` to `end`. */
export interface CountedName extends ListedName {
  end: number;
  /** Beyond `end` if a time of day, the end of a range or the mark of a copy follows the counter. */
  tailStart: number;
  /** A plain number where that is exact, as those sort much faster. */
  position: number | bigint;
}

/** One number or date, read in several names that agree up to it. */
export interface Column {
  readonly names: readonly CountedName[];
  /** The names that do not fit this reading. */
  readonly misfits: readonly ListedName[];
  counterFor(names: readonly CountedName[]): Counter;
  /** The layout of a date. */
  readonly format?: string;
  /** Whether the names are counted in days, and have times of day that are no counter. */
  readonly hasTime?: boolean;
  /** Whether another reading is about as likely. */
  readonly isGuess?: boolean;
  /** The step, if the names state it. */
  readonly step?: number;
}

export function countedName(name: ListedName, end: number, position: number | bigint, tailStart = end): CountedName {
  const { path, text, start, isUnfinished, family } = name;
  return { path, text, start, isUnfinished, family, end, tailStart, position };
}

/** Reads a counter in each name. Gives nothing as soon as more than this share of them have none. */
export function readEach(
  listed: readonly ListedName[],
  read: (name: ListedName) => CountedName | undefined,
  misfitShare: number = 0,
): Pick<Column, 'names' | 'misfits'> | undefined {
  const [names, misfits]: [CountedName[], ListedName[]] = [new Array<CountedName>(listed.length), []];
  let count = 0;
  for (const name of listed) {
    const counted = read(name);
    if (counted) names[count++] = counted;
    else if (misfits.push(name) > misfitShare * listed.length) return undefined;
  }
  names.length = count;
  return { names, misfits };
}
