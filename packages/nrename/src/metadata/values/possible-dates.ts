import { DAY_MS } from '@npaths/kit/numbers';
import type { Moment } from '@npaths/kit/template';
import type { RecordedDate } from './parse-date.js';

// A scan may carry the date of its print.
const FIRST_PHOTOGRAPH = Date.UTC(1826, 0);
/** Nothing was recorded digitally before this. A container that counts from 1970, not 1904, is 66 years early. */
export const FIRST_DIGITAL = Date.UTC(1971, 0);
// A clock that was never set counts from the start of one of these years, in some time zone.
const EPOCHS = [1904, 1970].map((year) => Date.UTC(year, 0));

/** Milliseconds since 1970, give or take the time zone. */
export function roughTime(moment: Moment): number {
  return 'instant' in moment ? moment.instant : moment.clock;
}

export function isPossible(time: number, earliest: number = FIRST_PHOTOGRAPH): boolean {
  return time >= earliest && time < Date.now() + DAY_MS && EPOCHS.every((epoch) => Math.abs(time - epoch) >= DAY_MS);
}

/** The first date that can be true, and one that came before it and cannot. */
export function firstPossible(
  candidates: readonly (RecordedDate | undefined)[],
  earliest?: number,
): { date?: RecordedDate; falseDate?: RecordedDate } {
  const dates = candidates.filter((date) => date !== undefined);
  const first = dates.find(({ clock }) => isPossible(clock, earliest));
  const falseDate = first === dates[0] ? undefined : dates[0];
  if (first === undefined || first.hasTime) return { date: first, falseDate };
  // If the first is only a day, a later one may tell the time of that day.
  const timed = dates.find(({ hasTime, clock }) => hasTime && clock >= first.clock && clock < first.clock + DAY_MS);
  return { date: timed ?? first, falseDate };
}
