import { layoutOf, parseDuration, SECOND_MS, type DateLayout } from '@npaths/kit/numbers';
import { display, NpathsError } from '@npaths/core/internal';
import { parseWeekdays, readBound, type Weekdays } from './calendar.js';
import type { Options } from './cli.js';

/** The options that bear on the answer. */
export interface Settings {
  /** `--as number`: no calendars, and nothing but the numbers themselves tells what is missing. */
  readonly isPlain: boolean;
  /** `--as date` or `--date-format`: plain numbers are text. */
  readonly isDatesOnly: boolean;
  /** Whether an option makes sense for dates alone, so that digits are a date wherever they can be one. */
  readonly prefersDates: boolean;
  /** Whether the user has said what the counter is, so that no further evidence is needed. */
  readonly isCounterGiven: boolean;
  /** Whether each missing name is printed, and not ranges or a summary. */
  readonly printsEach: boolean;
  readonly maxMissing: number;
  readonly layout?: DateLayout;
  /** One of the two is set. */
  readonly step?: { readonly count?: number; readonly milliseconds?: number };
  readonly days?: Weekdays;
  readonly first?: string;
  readonly last?: string;
}

const DEFAULT_MAX_MISSING = 1_000_000;
const NUMBER = /^[-+]?\d+(?:\.\d+)?$/;

/** Checks the options, before any list is read. */
export function readSettings(options: Options, hasCounterGroup: boolean = false): Settings {
  const { as, first, last, print = 'paths', 'date-format': format } = options;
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
      throw new NpathsError(
        `--${end} expected a number, a date such as 2024-01-31, today or yesterday, got ${display(text)}`,
      );
  }
  const isDatesOnly = as === 'date' || layout !== undefined;
  return {
    isPlain: as === 'number',
    isDatesOnly,
    prefersDates: isDatesOnly || hasDateBound || days !== undefined || step?.milliseconds !== undefined,
    isCounterGiven: (as ?? layout ?? days) !== undefined || hasCounterGroup,
    printsEach: print === 'paths' || print === 'numbers',
    maxMissing: options['max-missing'] ?? DEFAULT_MAX_MISSING,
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
