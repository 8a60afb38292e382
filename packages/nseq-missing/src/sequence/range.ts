import { formatDuration } from '@npaths/kit/numbers';
import { display, NpathsError } from '@npaths/core/internal/paths';
import { modulo, type Grid } from './gaps.js';
import { isTimeOfDay, UNIT_MS } from './calendar.js';
import type { Counter, End } from './counter.js';
import type { Sequence } from './sequence.js';
import type { Settings } from '../settings.js';
import { findStride, largestGroup, sampleOf, type Values } from './values.js';

/** The positions that a sequence should have. An option applies to the sequences whose counter it fits. */
export function gridOf({ values, counter, expected, isFixed }: Sequence, settings: Settings): Grid {
  const [givenFirst, givenLast] = isFixed ? [] : boundsOf(counter, settings);
  const first = givenFirst ?? expected?.first ?? BigInt(values[0]!);
  const last = givenLast ?? expected?.last ?? BigInt(values.at(-1)!);
  const given = givenStep(counter, settings);
  if (given !== undefined) {
    // Times keep their own minute and hour, as --first often names a whole day.
    const anchor = isTimeOfDay(counter.unit) && values.length > 0 ? commonestPhase(values, given) : first;
    return { first, last, step: given, anchor };
  }
  const isFindable = !settings.isPlain && !(settings.days && counter.unit === 'day');
  const step = BigInt(expected?.stride ?? (isFindable ? findStride(values, counter) : 1));
  const anchor = step > 1n && values.length > 0 ? commonestPhase(values, step) : first;
  // Whoever asks for frames from 1 does not mean every tenth.
  if (givenFirst !== undefined && !counter.timeAt && (first - anchor) % step !== 0n)
    return { first, last, step: 1n, anchor };
  return { first, last, step, anchor, allowsDrift: counter.timeAt !== undefined };
}

/** An option that fits no sequence is a mistake, which must not pass as "nothing is missing". */
export function checkOptionsFit(sequences: readonly Sequence[], settings: Settings): void {
  const counters = sequences.map(({ counter }) => counter);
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

export function givenStep({ unit, decimals }: Counter, { step }: Settings): bigint | undefined {
  if (decimals && step?.count) return wholeOrNothing(Number((step.count * 10 ** decimals).toFixed(6)));
  const count = step?.count ?? (step?.milliseconds ?? NaN) / (UNIT_MS[unit] ?? NaN);
  return wholeOrNothing(count);
}

function wholeOrNothing(count: number): bigint | undefined {
  return Number.isInteger(count) && count > 0 ? BigInt(count) : undefined;
}

function boundsOf(counter: Counter, settings: Settings): (bigint | undefined)[] {
  return (['first', 'last'] as const).map((end: End) =>
    settings[end] === undefined ? undefined : counter.bound(settings[end], end),
  );
}

/** The remainder that most members leave. */
function commonestPhase(values: Values, step: bigint): bigint {
  return largestGroup(sampleOf<number | bigint>(values), (value) => modulo(BigInt(value), step))[0];
}
