import { formatDuration, WEEK_MS } from '@npaths/kit/numbers';
import { plural, shown, withCommas } from '@npaths/core/internal';
import { isTimeOfDay, UNIT_MS, weekdayAt } from '../calendar.js';
import { commonStep } from '../counters/values.js';
import type { Settings } from '../settings.js';
import { hasWeekdays, type Report } from './gaps.js';
import { rangePath, wholeRange } from './print.js';
import type { Answer } from './promises.js';

const MIXED_PADDING = 'the padding is mixed; missing names get the commonest width';
const MAX_NOTES = 5;
const MIN_STEP_MEMBERS = 4;
const MIN_WORKING_DAYS = 10;
const SATURDAY = 5;

/** What the listed gaps have in common. Every name that they come with is really absent. */
export function describeGaps(reports: readonly Report[], settings: Settings): string[] {
  const notes = reports.flatMap((report) => {
    if (report.missingCount === 0n) return [];
    const padding = report.sequence.counter.hasMixedPadding && MIXED_PADDING;
    const note = describeStep(report, settings) || describeWeekends(report, settings) || padding;
    return note ? `${shown(wholeRange(report))}: ${note}` : [];
  });
  return notes.slice(0, MAX_NOTES);
}

/** Names the gap that is the likeliest to be real, of those that are not listed, and the way to list it. */
export function describeUnlisted({ unlisted }: Answer): string | undefined {
  if (unlisted.length === 0) return undefined;
  const report = unlisted.reduce((one, other) => (other.missingCount < one.missingCount ? other : one));
  const { sequence, gaps, missingCount, presentCount, isBelieved } = report;
  // Any step lists the gaps of an outer counter, and 1 fits most inner ones.
  const step = sequence.isOuter && presentCount > 0 ? 1 : stepText(report, Number(report.step));
  const more = unlisted.length > 1 ? ` (and ${plural(unlisted.length - 1, 'other sequence')} may have gaps)` : '';
  if (!isBelieved)
    return `cannot tell whether ${shown(rangePath(sequence, gaps[0]!))} is missing${more}; --step ${step} lists it`;
  const counts = `${withCommas(missingCount)} missing against ${withCommas(presentCount)} present`;
  return `${shown(wholeRange(report))} has ${counts}${more}; --print ranges or --step ${step} lists them`;
}

function describeStep(report: Report, { step, days, first, last }: Settings): string | false {
  const { values, counter } = report.sequence;
  if (report.step > 1n || counter.decimals || (step ?? days ?? first ?? last) !== undefined) return false;
  const distance = commonStep(values);
  if (distance === 1 || (values.length < MIN_STEP_MEMBERS && report.missingCount < 2 * values.length)) return false;
  return `the members are ${stepText(report, distance)} apart; --step ${stepText(report, distance)} checks only those positions`;
}

function describeWeekends({ sequence: { values, counter }, step }: Report, { days }: Settings): string | false {
  if (days || !hasWeekdays(counter) || values.length < MIN_WORKING_DAYS || (counter.unit === 'day' && step > 1n))
    return false;
  const times = [...values].map((value) => counter.timeAt!(BigInt(value)));
  const skipsWeekends = times.at(-1)! - times[0]! > WEEK_MS && times.every((time) => weekdayAt(time) < SATURDAY);
  return skipsWeekends && 'no member falls on a weekend; --days mon-fri checks only the other days';
}

/** A distance as `--step` takes it. */
function stepText({ sequence: { counter } }: Report, distance: number): string {
  if (isTimeOfDay(counter.unit)) return formatDuration(distance * UNIT_MS[counter.unit]!);
  return String(distance / 10 ** (counter.decimals ?? 0));
}
