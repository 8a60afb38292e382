import { matchAt, padNumber, startOfWeekOne, WEEK_MS } from '@npaths/kit/numbers';
import { readBound, scaleOf } from '../../sequence/calendar.js';
import { memberAt, readAll, type Column, type Counter, type Cursor } from '../../sequence/counter.js';

const SUNDAY = 0;
const YEAR_AND_WEEK = /(\d{4})(\D{0,6})(\d\d)(?!\d)/y;

/** The weeks of US health reports start on Sunday, so other years than in ISO's calendar have a week 53. */
export function sundayWeekColumn(cursors: readonly Cursor[], evidence: Column['evidence']): Column | undefined {
  const scale = scaleOf('week', startOfWeekOne(2000, SUNDAY));
  const weekOne = (year: number): number => scale.positionAt(startOfWeekOne(year, SUNDAY));
  let separator = '';
  const read = (text: string, start: number): number | undefined => {
    const match = matchAt(YEAR_AND_WEEK, text, start);
    if (match === null) return undefined;
    const [year, week] = [Number(match[1]), Number(match[3])];
    separator ||= match[2]!;
    return week >= 1 && weekOne(year) + week <= weekOne(year + 1) ? weekOne(year) + week - 1 : undefined;
  };
  const members = readAll(cursors, (cursor) => {
    const position = read(cursor.text, cursor.start);
    return position === undefined ? undefined : memberAt(cursor, YEAR_AND_WEEK.lastIndex, position);
  });
  const counter: Counter = {
    unit: 'week',
    write: (position) => {
      // A week belongs to the year that its middle is in.
      const year = new Date(scale.timeAt(Number(position)) + WEEK_MS / 2).getUTCFullYear();
      return year + separator + padNumber(Number(position) - weekOne(year) + 1, 2);
    },
    bound: (text, end) => {
      const time = readBound(text, end);
      const position = read(text, 0) ?? (time === undefined ? undefined : scale.positionAt(time));
      return position === undefined ? undefined : BigInt(position);
    },
    repeats: () => [],
  };
  return members && { members, evidence, counterFor: () => counter };
}
