export type Unit = 'number' | 'day' | 'month';

/** A day or a month, counted from a fixed start so that neighbours differ by one. */
export interface CalendarValue {
  readonly unit: 'day' | 'month';
  readonly value: number;
  readonly separator: string;
}

const DAY_MS = 86_400_000;
const DATE = /^((?:19|20)\d\d)([-_.]?)(\d\d)(?:\2(\d\d))?$/;

/** Gives nothing unless this is a real day or month of the years 1900 to 2099. */
export function parseDate(text: string): CalendarValue | undefined {
  const [, year, separator = '', month, day] = DATE.exec(text) ?? [];
  const monthIndex = Number(month) - 1;
  if (year === undefined || monthIndex < 0 || monthIndex > 11) return undefined;
  if (day === undefined) return { unit: 'month', value: Number(year) * 12 + monthIndex, separator };
  const time = Date.UTC(Number(year), monthIndex, Number(day));
  return new Date(time).getUTCMonth() === monthIndex ? { unit: 'day', value: time / DAY_MS, separator } : undefined;
}

export function formatDate({ unit, value, separator }: CalendarValue): string {
  const day = unit === 'day' ? value : firstDayOf(value);
  return new Date(day * DAY_MS)
    .toISOString()
    .slice(0, unit === 'day' ? 10 : 7)
    .replaceAll('-', separator);
}

export function firstDayOf(month: number): number {
  return Date.UTC(Math.floor(month / 12), month % 12) / DAY_MS;
}

export function monthOf(day: number): number {
  const date = new Date(day * DAY_MS);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}
