import { display, NpathsError } from '@npaths/core/internal/paths';

/** Monday is 0. */
export type Weekdays = ReadonlySet<number>;

const NAMES = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

/** Reads `mon-fri`, `mon,wed,fri` or `sat-tue`. */
export function parseWeekdays(text: string): Weekdays {
  const days = new Set<number>();
  for (const item of text.toLowerCase().split(',')) {
    const ends = item
      .split('-')
      .map((word) => NAMES.findIndex((name) => word.trim().length > 1 && name.startsWith(word.trim())));
    if (ends.length > 2 || ends.includes(-1))
      throw new NpathsError(`--days expected weekdays such as mon-fri or mon,wed,fri, got ${display(text)}`);
    for (let day = ends[0]!; days.add(day) && day !== ends.at(-1);) day = (day + 1) % NAMES.length;
  }
  return days;
}

/** Writes days as `--days` takes them. */
export function formatWeekdays(days: Weekdays): string {
  const marks = NAMES.map((_, day) => (days.has(day) ? 'x' : ' ')).join('');
  const short = (day: number): string => NAMES[day]!.slice(0, 3);
  return [...marks.matchAll(/x{3,}|x/g)]
    .map(({ 0: run, index }) => short(index) + (run.length > 1 ? `-${short(index + run.length - 1)}` : ''))
    .join(',');
}

export function weekdayAt(time: number): number {
  return (new Date(time).getUTCDay() + 6) % 7;
}
