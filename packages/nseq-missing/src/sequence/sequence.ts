import type { Path } from '@npaths/core/internal/paths';
import type { Pattern } from './pattern.js';
import type { Counter } from './counter.js';
import type { Values } from './values.js';

export interface Sequence {
  /** The path that it is sorted by. */
  readonly firstMember: Path;
  readonly pattern: Pattern;
  readonly counter: Counter;
  /** Empty if the whole sequence is missing. */
  readonly values: Values;
  readonly expected?: Expected;
  /** Whether most members have words of their own after the counter. */
  readonly hasTitles?: boolean;
  /** Whether it stands for a gap in an outer counter, to which the options for ranges do not apply. */
  readonly isFixed?: boolean;
  /** What the user should know of how it was found. */
  readonly note?: string;
}

/** Ends that the names or the sibling sequences give. `--first` and `--last` overrule them. */
export interface Expected {
  readonly first?: bigint;
  readonly last?: bigint;
  /** The stride, where the members alone may be too few to show it. */
  readonly stride?: number;
  /** A note, if the ends are a guess. */
  readonly doubt?: string;
}

export interface Found {
  readonly sequences: Sequence[];
  /** Numbered paths that belong to none. */
  readonly strays: Path[];
  /** Runs that show too little sign of counting anything. */
  readonly doubted?: Sequence[];
  /** What was left unchecked, and why. */
  readonly notes: string[];
}
