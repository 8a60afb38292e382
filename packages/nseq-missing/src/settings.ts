import { layoutOf, parseDuration, SECOND_MS, type DateLayout } from '@npaths/kit/numbers';
import { display, NpathsError } from '@npaths/core/internal/paths';
import type { Options } from './cli.js';
import { readBound } from './sequence/calendar.js';
import { parseWeekdays, type Weekdays } from './sequence/weekdays.js';

/** The options that bear on how names are read. */
export interface Settings {
  /** `--as number`: no calendars, and nothing but the numbers themselves tells what is missing. */
  readonly isPlain: boolean;
  /** `--as date` or `--date-format`: plain numbers are text. */
  readonly isDatesOnly: boolean;
  /** Whether an option makes sense for dates alone, so that digits are a date wherever they can be one. */
  readonly prefersDates: boolean;
  /** Whether the user has described the sequence, which is then checked however sparse it is. */
  readonly isDescribed: boolean;
  readonly layout?: DateLayout;
  /** One of the two is set. */
  readonly step?: { readonly count?: number; readonly milliseconds?: number };
  readonly days?: Weekdays;
  readonly first?: string;
  readonly last?: string;
}

const NUMBER = /^[-+]?\d+(?:\.\d+)?$/;

/** Checks the options, before any list is read. */
export function readSettings(options: Options): Settings {
  const { as, first, last, 'date-format': format } = options;
  const layout = format === undefined ? undefined : layoutOf(format);
  const step = options.step === undefined ? undefined : parseStep(options.step);
  const days = options.days === undefined ? undefined : parseWeekdays(options.days);
  if (as === 'number' && layout) throw new NpathsError('--as number and --date-format cannot be used together');
  let hasDateBound = false;
  for (const [end, text] of [
    ['first', first],
    ['last', last],
  ] as const) {
    if (text === undefined || NUMBER.test(text) || /^[a-z]{2}$/.test(text)) continue;
    hasDateBound = true;
    // The names may have a layout of their own, which is not known yet.
    if (readBound(text, end, layout) === undefined && !/\d.*[^\d.].*\d|\d\.\d+\.\d|[a-z]{3}/i.test(text))
      throw new NpathsError(`--${end} expected a number or a date such as 2024-01-31, got ${display(text)}`);
  }
  const isDatesOnly = as === 'date' || layout !== undefined;
  return {
    isPlain: as === 'number',
    isDatesOnly,
    prefersDates: isDatesOnly || hasDateBound || days !== undefined || step?.milliseconds !== undefined,
    isDescribed: [as, layout, step, days, first, last].some((value) => value !== undefined),
    layout,
    step,
    days,
    first,
    last,
  };
}

function parseStep(text: string): Settings['step'] {
  if (/^\d{1,15}(?:\.\d+)?$/.test(text) && Number(text) > 0) return { count: Number(text) };
  const milliseconds = parseDuration(text) ?? 0;
  if (milliseconds > 0 && milliseconds % SECOND_MS === 0) return { milliseconds };
  throw new NpathsError(`--step expected a number above 0, or a duration such as 5m, 3h or 7d, got ${display(text)}`);
}
