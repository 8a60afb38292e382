import { formatDuration } from '@npaths/kit/numbers';
import { plural, shown, withCommas, type Path } from '@npaths/core/internal/paths';
import { patternOf, rangePath } from './print.js';
import { givenStep, hasWeekdays } from '../sequence/range.js';
import { isTimeOfDay, UNIT_MS } from '../sequence/calendar.js';
import { onDays, type Report } from './report.js';
import type { Found, Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';
import { commonStride, countMissing } from '../sequence/values.js';
import { formatWeekdays, weekdayAt } from '../sequence/weekdays.js';

type Advisor = (report: Report, settings: Settings) => string | false | undefined;

const MAX_OF_A_KIND = 5;
const SUSPICIOUS_RATIO = 10n;
const SCATTERED_RATIO = 2n;
const MANY_GAPS = 5;
const MIN_HINT_MEMBERS = 4;
const MIN_WEEKDAYS_MISSED = 2;
const MAX_WEEKDAY_HINT_DAYS = 100_000;

/** What a person should know before trusting the answer. A plain answer gets no note. */
export function advise(reports: readonly Report[], found: Found, settings: Settings, hasPattern: boolean): string[] {
  const advisors: Advisor[] = [
    ({ sequence }) => sequence.note,
    ({ sequence }) => sequence.counter.note,
    ({ sequence }, { first, last }) => (first === undefined || last === undefined) && sequence.expected?.doubt,
    describeFoundStride,
    describeOffStride,
    (report) =>
      suggestStride(report, settings) ||
      suggestWeekdays(report, settings) ||
      (!hasPattern && describeSuspicion(report)),
  ];
  const notes = advisors.flatMap((advisor) => {
    const messages = reports.flatMap((report) => {
      const message = advisor(report, settings);
      return message ? `${shown(patternOf(report))}: ${message}` : [];
    });
    const unlisted = messages.length - MAX_OF_A_KIND;
    return unlisted > 0
      ? [...messages.slice(0, MAX_OF_A_KIND), `and likewise for ${plural(unlisted, 'other sequence')}`]
      : messages;
  });
  return [
    ...notes,
    ...found.notes.slice(-MAX_OF_A_KIND),
    ...describeDoubted(found),
    ...describeStrays(found.strays, reports),
  ];
}

/** Names the run that has the most members for its range, as that is the likeliest to be a sequence after all. */
export function describeDoubted({ doubted = [] }: Found): string[] {
  if (doubted.length === 0) return [];
  const fullness = ({ values }: Sequence): number => values.length / (1 + countMissing(values, 1));
  const run = doubted.reduce((one, other) => (fullness(other) > fullness(one) ? other : one));
  const range = shown(rangePath(run, { from: BigInt(run.values[0]!), to: BigInt(run.values.at(-1)!) }));
  const more = doubted.length > 1 ? ` and ${plural(doubted.length - 1, 'other run')}` : '';
  return [`${range}${more} may be no sequence, so the gaps are not listed; --step 1 lists them`];
}

/** An even interval between times is the plain reading of them. */
function describeFoundStride({ step, sequence: { counter, values } }: Report, settings: Settings): string | false {
  const isFound = step > 1n && givenStep(counter, settings) === undefined && values.length > 0;
  if (counter.decimals)
    return !settings.step && `took the step to be ${Number(step) / 10 ** counter.decimals}; --step sets another`;
  if (counter.unit === 'number' && counter.membersForAnyStride) return false;
  const unit = counter.unit === 'number' ? '' : ` ${counter.unit}s`;
  return isFound && !isTimeOfDay(counter.unit) && `took the step to be ${step}${unit}; --step 1 lists all between`;
}

function describeOffStride({ offStride, sequence }: Report): string | false {
  return (
    offStride.length > 0 &&
    `${plural(offStride.length, 'member')} off the --step, first ${sequence.counter.write(offStride[0]!)}`
  );
}

function suggestStride(
  { step, missingCount, sequence: { values, counter } }: Report,
  settings: Settings,
): string | false {
  if (step > 1n || missingCount === 0n || counter.decimals || settings.step || settings.days) return false;
  const stride = commonStride(values);
  if (stride === 1 || (values.length < MIN_HINT_MEMBERS && missingCount < 2n * BigInt(values.length))) return false;
  const text = isTimeOfDay(counter.unit) ? formatDuration(stride * UNIT_MS[counter.unit]!) : stride;
  return `the members are ${text} apart; if that is intended, give --step ${text}`;
}

function suggestWeekdays(
  { gaps, step, first, last, sequence: { values, counter } }: Report,
  { days }: Settings,
): string | false {
  if (days || gaps.length < MIN_WEEKDAYS_MISSED || !hasWeekdays(counter)) return false;
  const dayAt = (position: bigint): number => Math.floor(counter.timeAt!(position) / UNIT_MS.day!);
  if (dayAt(last) - dayAt(first) > MAX_WEEKDAY_HINT_DAYS) return false;
  const present = new Set<number>();
  for (let at = 0; at < values.length && present.size < 7; at++)
    present.add(weekdayAt(counter.timeAt!(BigInt(values[at]!))));
  const absent = [0, 1, 2, 3, 4, 5, 6].filter((day) => !present.has(day));
  const timesMissed = (day: number): number => gaps.flatMap((gap) => onDays(gap, step, counter, new Set([day]))).length;
  const isPattern = values.length >= 2 * present.size && absent.every((day) => timesMissed(day) >= MIN_WEEKDAYS_MISSED);
  if (absent.length === 0 || !isPattern) return false;
  return `${formatWeekdays(new Set(absent))} never has a member; if that is intended, give --days ${formatWeekdays(present)}`;
}

/** An outage explains a long gap, but not many of them. */
function describeSuspicion({ missingCount, presentCount, gaps, sequence }: Report): string | false {
  const isScattered = gaps.length >= Math.max(MANY_GAPS, presentCount / 3);
  const limit = (isScattered ? SCATTERED_RATIO : SUSPICIOUS_RATIO) * BigInt(presentCount);
  if (sequence.values.length === 0 || missingCount === 0n || missingCount < limit) return false;
  const hint =
    sequence.counter.unit === 'day'
      ? "--step 7 counts weeks, and --match '(\\d{4}-?\\d\\d)' months"
      : 'if that is not the counter, pick it with --match, or give a --step';
  return `${withCommas(missingCount)} missing against ${withCommas(presentCount)} present; ${hint}`;
}

/** One numbered name, such as notes2.txt, is worth a note only if it starts as a sequence does. */
function describeStrays(strays: readonly Path[], reports: readonly Report[]): string[] {
  const heads = new Set(reports.map(({ sequence }) => sequence.pattern.head));
  const alike = strays.find((path) => [...path.matchAll(/\d+/g)].some(({ index }) => heads.has(path.slice(0, index))));
  const stray = alike ?? strays[0];
  if (stray === undefined || (strays.length === 1 && alike === undefined)) return [];
  const subject =
    strays.length === 1
      ? `${shown(stray)} fits`
      : `${plural(strays.length, 'numbered name')} such as ${shown(stray)} fit`;
  return [`${subject} no sequence and went unchecked; --match says which number counts`];
}
