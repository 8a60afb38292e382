export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
export const WEEK_MS = 7 * DAY_MS;

const UNITS: Record<string, number> = { w: WEEK_MS, d: DAY_MS, h: HOUR_MS, m: MINUTE_MS, s: SECOND_MS };
const DURATION = /^[-+]?(?:\d{1,12}(?:\.\d+)?[wdhms])+$/;

/** Reads `90s`, `5m`, `1.5h`, `7d`, `2w` or `-1h30m` as milliseconds. Units are lower case, as `5M` is a size. */
export function parseDuration(text: string): number | undefined {
  if (!DURATION.test(text)) return undefined;
  let total = 0;
  for (const [, amount, unit] of text.matchAll(/([\d.]+)(\D)/g)) total += Math.round(Number(amount) * UNITS[unit!]!);
  if (!Number.isSafeInteger(total)) return undefined;
  return text.startsWith('-') ? 0 - total : total;
}

/** Writes whole seconds, in days at the most: `1h30m`, `7d`. */
export function formatDuration(milliseconds: number): string {
  let rest = Math.abs(milliseconds);
  let text = '';
  for (const unit of 'dhms') {
    const amount = Math.floor(rest / UNITS[unit]!);
    rest -= amount * UNITS[unit]!;
    if (amount > 0) text += amount + unit;
  }
  return text === '' ? '0s' : (milliseconds < 0 ? '-' : '') + text;
}
