import { groupBy } from '@npaths/core/internal/system';
import { patternOf } from '../../sequence/pattern.js';
import type { Column, Counter, Cursor, Member } from '../../sequence/counter.js';
import { withSecondEpisodes } from '../readers/number.js';
import type { Expected, Sequence } from '../../sequence/sequence.js';
import { sampleOf, sortedValues, type Values } from '../../sequence/values.js';

/** Members that one reading takes for a sequence. Most readings are dropped, so it has no pattern yet. */
export interface Run {
  readonly members: readonly Member[];
  readonly column: Column;
  readonly counter: Counter;
  readonly values: Values;
  /** The text after the counter that sets it apart from other runs, if it needs any. */
  readonly label: string;
  /** For the outer of two counters: the inner runs that each of its members has, a list for each kind. */
  readonly inner?: readonly (readonly Run[])[];
  expected?: Expected;
  note?: string;
}

/** One way to sort some names into runs. */
export interface Reading {
  readonly runs: Run[];
  readonly left: Cursor[];
  /** Added to the cost of a reading that is unlikely on the face of it. */
  readonly handicap?: number;
}

const MANY_A_DAY = 4;

export function runOf(members: readonly Member[], column: Column, label: string = ''): Run {
  return {
    members,
    column,
    label,
    counter: column.counterFor(members),
    values: sortedValues(withSecondEpisodes(members)),
  };
}

/** A run for each label that has two positions or more. */
export function runsByLabel(members: readonly Member[], column: Column, labelOf: (member: Member) => string): Reading {
  const groups = [...groupBy(members, labelOf)];
  const isRun = (group: readonly Member[]): boolean => group.some(({ position }) => position !== group[0]!.position);
  return {
    runs: groups.flatMap(([label, group]) => (isRun(group) ? runOf(group, column, label) : [])),
    left: groups.flatMap(([, group]) => (isRun(group) ? [] : group)),
  };
}

export function isEachOnce({ members, values }: Run): boolean {
  return values.length >= members.length;
}

export function joinReadings(readings: readonly Reading[]): Reading {
  return { runs: readings.flatMap(({ runs }) => runs), left: readings.flatMap(({ left }) => left) };
}

export function sequenceOf(run: Run): Sequence {
  const { members, counter, values, expected, note = describeUnevenTimes(run) } = run;
  const first = members.reduce((one, other) => (other.position < one.position ? other : one));
  const last = members.reduce((one, other) => (other.position > one.position ? other : one));
  const sample = sampleOf(members);
  const pattern = patternOf(sample.length === members.length ? members : [first, last, ...sample], counter);
  const titles = new Set(sample.map(({ text, timeEnd }) => text.slice(timeEnd).replace(/[\d#]+/g, '')));
  const hasTitles = titles.size > Math.max(1, sample.length / 2);
  return { firstMember: first.path, pattern, counter, values, expected, hasTitles, note };
}

/** With several members a day, a missing one would go unnoticed. */
function describeUnevenTimes({ column, members, values }: Run): string | undefined {
  if (!column.hasTime || members.length < MANY_A_DAY * values.length) return undefined;
  return 'only the days were checked, not the times; a --step such as 5m checks those';
}
