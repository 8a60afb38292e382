import type { Path } from '@npaths/core/internal/paths';
import { cursorAt } from '../../list/cursor.js';
import type { Family } from '../../list/family.js';
import { cursorsOf, withoutRepeats, type Group } from '../../list/listing.js';
import type { Cursor } from '../../sequence/counter.js';
import { textPattern } from '../../sequence/pattern.js';
import type { Sequence } from '../../sequence/sequence.js';
import { sampleOf, sortNumbers } from '../../sequence/values.js';
import type { Settings } from '../../settings.js';
import { sequencesOf } from './outer.js';
import { readNames } from './read.js';
import { isEachOnce, type Run } from './run.js';
import { calendarColumns } from '../readers/columns.js';
import { numberCounter } from '../readers/number.js';

/** What was found in a group, or in several. */
export interface Result {
  readonly groups: readonly Group[];
  readonly sequences: Sequence[];
  readonly left: Path[];
}

const MAY_START_EARLIER = /(?<!\d)(?:19|20)\d\d|(?:^|[._])-$|(?<![\da-z])\d+\.$|(?<!\d)0\.$/i;

export function readGroup(group: Group, settings: Settings): Result {
  const plain = group.family && group.others.length === 0 && asPlainSequence(group.family, group.dir, settings);
  if (plain) return { groups: [group], sequences: [plain], left: [] };
  const cursors = cursorsOf(group);
  const reading = readNames(cursors, settings);
  // A name that is listed twice takes a position twice, so most lists need no search for one.
  const isClean =
    reading.left.length === 0 && reading.runs.every((run) => run.inner ?? (isEachOnce(run) || endsInTimes(run)));
  const distinct = isClean ? cursors : withoutRepeats(cursors);
  const { runs, left } = distinct.length < cursors.length ? readNames(distinct, settings) : reading;
  return { groups: [group], sequences: sequencesOf(runs), left: left.map(({ path }) => path) };
}

/** Many names share each day anyway, and no counter follows that a repeat could hide. */
function endsInTimes({ column, members }: Run): boolean {
  return column.hasTime === true && members.every(({ text, timeEnd }) => timeEnd === text.length);
}

/** The fast way to what `readNames` finds. Gives nothing where the number may be part of a date or a decimal, or negative. */
function asPlainSequence(family: Family, dir: Path, settings: Settings): Sequence | undefined {
  const { head, tail, width } = family;
  if (family.values.length < 2 || settings.prefersDates) return undefined;
  if (MAY_START_EARLIER.test(head.slice(dir.length))) return undefined;
  const values = sortNumbers(new Float64Array(family.values));
  if (values.length < 2 || mayBeDates(family, values, settings)) return undefined;
  const counter = numberCounter({ width, isMixed: false });
  return { firstMember: family.pathOf(values[0]!), pattern: textPattern(head, tail), counter, values };
}

function mayBeDates(family: Family, values: Float64Array, settings: Settings): boolean {
  // Within one hundred, a calendar with no year in front counts as numbers do.
  if (values.at(-1)! < 100_000 && Math.floor(values[0]! / 100) === Math.floor(values.at(-1)! / 100)) return false;
  const sample = sampleOf(family.values).map((value): Cursor => cursorAt(family.pathOf(value), family.head.length));
  // Dates may have numbers of another length among them.
  const alike = sample.filter(({ path }) => path.length === sample[sample.length >> 1]!.path.length);
  return calendarColumns(alike, settings).length > 0;
}
