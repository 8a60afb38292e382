import { DAY_MS, formatDuration } from '@npaths/kit/numbers';
import { display, NpathsError } from '@npaths/core/internal';
import { isTimeOfDay, UNIT_MS, weekdayAt, type Weekdays } from '../calendar.js';
import type { Counter } from '../counters/counter.js';
import { largestGroup, sampleOf, type Values } from '../counters/values.js';
import { highestOf, lowestOf, type Sequence } from '../sequences/sequence.js';
import type { Settings } from '../settings.js';

export interface Gap {
  readonly from: bigint;
  readonly to: bigint;
}

/** The positions that should be there: those from `first` to `last` that are whole steps from `anchor`. */
interface Grid {
  readonly first: bigint;
  readonly last: bigint;
  readonly step: bigint;
  readonly anchor: bigint;
  /** Whether a member that is a little early or late takes the nearest position, as a weekly post does. */
  readonly allowsDrift?: boolean;
}

/** What one sequence has and lacks. */
export interface Report extends Grid {
  readonly sequence: Sequence;
  readonly gaps: readonly Gap[];
  readonly presentCount: number;
  readonly missingCount: bigint;
}

export function reportOn(sequence: Sequence, settings: Settings): Report {
  const { values, counter } = sequence;
  const { days } = settings;
  const grid = gridOf(sequence, settings);
  const { gaps, presentCount } = gapsOn(values, grid);
  const due = days && hasWeekdays(counter) ? gaps.flatMap((gap) => onDays(gap, grid.step, counter, days)) : gaps;
  return withGaps({ ...grid, sequence, presentCount }, due);
}

export function withGaps(report: Omit<Report, 'gaps' | 'missingCount'>, gaps: readonly Gap[]): Report {
  return { ...report, gaps, missingCount: gaps.reduce((sum, gap) => sum + sizeOf(gap, report.step), 0n) };
}

export function* missingPositions({ gaps, step }: Report): Generator<bigint> {
  for (const { from, to } of gaps) for (let position = from; position <= to; position += step) yield position;
}

/** The parts of a gap that fall on these weekdays. */
function onDays(gap: Gap, step: bigint, counter: Counter, days: Weekdays): Gap[] {
  const stepMs = Number(step) * UNIT_MS[counter.unit]!;
  const parts: Gap[] = [];
  for (let from = gap.from; from <= gap.to;) {
    const time = counter.timeAt!(from);
    const untilMidnight = (Math.floor(time / DAY_MS) + 1) * DAY_MS - time;
    const next = from + step * BigInt(Math.ceil(untilMidnight / stepMs));
    const to = next > gap.to ? gap.to : next - step;
    if (days.has(weekdayAt(time)))
      parts.push({ from: parts.at(-1)?.to === from - step ? parts.pop()!.from : from, to });
    from = next;
  }
  return parts;
}

/** Takes time for each member, and none for the size of a gap. */
function gapsOn(values: Values, grid: Grid): Pick<Report, 'gaps' | 'presentCount'> {
  const { first, last, step, anchor, allowsDrift } = grid;
  const gaps: Gap[] = [];
  const slack = allowsDrift ? step / 2n : 0n;
  const isOnStep = (value: bigint): boolean => (value - anchor) % step === 0n;
  const addGap = (lowest: bigint, highest: bigint, origin: bigint): void => {
    const from = lowest + modulo(origin - lowest, step);
    const to = highest - modulo(highest - origin, step);
    if (from <= to) gaps.push({ from, to });
  };
  let previous: bigint | undefined;
  let presentCount = 0;
  for (let index = 0; index < values.length; index++) {
    const value = BigInt(values[index]!);
    if (value > last) break;
    if (value < first || !(allowsDrift || isOnStep(value))) continue;
    // After a lasting shift, as from Mondays to Tuesdays, the positions follow the members.
    const origin = previous === undefined || isOnStep(value) ? value : isOnStep(previous) ? anchor : previous;
    addGap(previous === undefined ? first : previous + slack + 1n, value - slack - 1n, origin);
    const count = values instanceof Float64Array ? countAdjacent(values, index, Number(step), Number(last)) : 1;
    index += count - 1;
    presentCount += count;
    previous = value + step * BigInt(count - 1);
  }
  addGap(previous === undefined ? first : previous + 1n, last, previous ?? anchor);
  return { gaps, presentCount };
}

export function sizeOf({ from, to }: Gap, step: bigint): bigint {
  return (to - from) / step + 1n;
}

/** How many values from `start` on follow each other without a gap. */
function countAdjacent(values: Float64Array, start: number, step: number, last: number): number {
  let end = start + 1;
  while (end < values.length && values[end] === values[end - 1]! + step && values[end]! <= last) end++;
  return end - start;
}

/** An option applies to the sequences whose counter it fits. */
function gridOf(sequence: Sequence, settings: Settings): Grid {
  const { values, counter, isOuter, isRough } = sequence;
  const [givenFirst, givenLast] = takesRange(sequence) ? boundsOf(counter, settings) : [];
  // One given end is expected even if all members lie beyond it, as when the last backup is older than --first.
  const [lowest, highest] = [lowestOf(sequence), highestOf(sequence)];
  const first = givenFirst ?? (givenLast !== undefined && givenLast < lowest ? givenLast : lowest);
  const last = givenLast ?? (first > highest ? first : highest);
  const given = isOuter ? undefined : givenStep(counter, settings);
  if (given !== undefined) {
    // Times keep their own minute and hour, as --first often names a whole day.
    const anchor = isTimeOfDay(counter.unit) && values.length > 0 ? commonestPhase(values, given) : first;
    return { first, last, step: given, anchor, allowsDrift: isRough && given * 2n > sequence.step };
  }
  const step = settings.isPlain || (settings.days && counter.unit === 'day') ? 1n : BigInt(sequence.step);
  const anchor = step > 1n && values.length > 0 ? commonestPhase(values, step) : first;
  // Whoever asks for frames from 1 does not mean every tenth.
  if (givenFirst !== undefined && !counter.timeAt && (first - anchor) % step !== 0n)
    return { first, last, step: 1n, anchor };
  return { first, last, step, anchor, allowsDrift: counter.timeAt !== undefined || isRough };
}

/** Whether `--first`, `--last` or `--step` says which positions this sequence should have. */
export function isRangeGiven(sequence: Sequence, settings: Settings): boolean {
  const { counter, isOuter } = sequence;
  const hasBound = takesRange(sequence) && boundsOf(counter, settings).some((one) => one !== undefined);
  return hasBound || (!isOuter && givenStep(counter, settings) !== undefined);
}

/** A range of numbers is for the inner counter, but one of dates may be for the folders that hold it. */
function takesRange({ isOuter, counter, values }: Sequence): boolean {
  return !isOuter || (counter.timeAt !== undefined && values.length > 0);
}

/** An option that fits no sequence is a mistake, which must not pass as "nothing is missing". */
export function checkOptionsFit(sequences: readonly Sequence[], settings: Settings): void {
  const counters = sequences.filter(takesRange).map(({ counter }) => counter);
  const check = (option: string, fits: (counter: Counter) => unknown): void => {
    if (counters.some(fits)) return;
    const units = [...new Set(counters.map(({ unit }) => (unit === 'letters' ? unit : `${unit}s`)))].join(' or ');
    throw new NpathsError(
      `${option} does not fit names that count ${units}; --as number, --as date or --date-format changes that`,
    );
  };
  for (const end of ['first', 'last'] as const) {
    const text = settings[end];
    if (text !== undefined) check(`--${end} ${display(text)}`, (counter) => counter.bound(text, end) !== undefined);
  }
  const { step } = settings;
  if (step)
    check(`--step ${step.count ?? formatDuration(step.milliseconds!)}`, (counter) => givenStep(counter, settings));
  if (settings.days) check('--days', hasWeekdays);
  for (const counter of counters) {
    const [first, last] = boundsOf(counter, settings);
    if (first !== undefined && last !== undefined && first > last) throw new NpathsError('--first comes after --last');
  }
}

export function hasWeekdays({ unit }: Counter): boolean {
  return unit === 'day' || isTimeOfDay(unit);
}

function givenStep({ unit, decimals }: Counter, { step }: Settings): bigint | undefined {
  const steps = step?.count ? step.count * 10 ** (decimals ?? 0) : (step?.milliseconds ?? NaN) / (UNIT_MS[unit] ?? NaN);
  const count = Number(steps.toFixed(6));
  return Number.isInteger(count) && count > 0 ? BigInt(count) : undefined;
}

function boundsOf(counter: Counter, settings: Settings): (bigint | undefined)[] {
  return (['first', 'last'] as const).map((end) =>
    settings[end] === undefined ? undefined : counter.bound(settings[end], end),
  );
}

/** The remainder that most members leave. */
function commonestPhase(values: Values, step: bigint): bigint {
  return largestGroup(sampleOf<number | bigint>(values), (value) => modulo(BigInt(value), step))[0];
}

function modulo(value: bigint, divisor: bigint): bigint {
  return ((value % divisor) + divisor) % divisor;
}
