import { display, NpathsError, type Path } from '@npaths/core/internal';
import { guessDateFormats, guessTimeFormat, layoutOf } from './date-guess.js';
import { MONTH_NAME, type DateMatch } from './date-layout.js';
import { withoutHashes } from './digits.js';

export type NameDate = Pick<DateMatch, 'wallTime' | 'offsetMinutes' | 'start' | 'end'>;

// Other numbers of this length are mostly IDs, so a Unix time counts only after the prefix of an app that writes one.
const UNIX_TIME = /^(?:FB_IMG_|mmexport|wx_camera_|microMsg\.)(?=1\d{12}(?!\d))/;
const DATE_START = `(?<!\\d)\\d|(?<![a-z])${MONTH_NAME}`;
const LAST_COMPACT_YEAR = 2049;

/**
 * Makes a reader of the date, and the time if any, in a name. `format` is tried before the common layouts.
 * The reader throws for a date such as 03-04-2024, whose day and month could be either way round.
 */
export function nameDateReader(format?: string): (name: Path) => NameDate | undefined {
  const layout = format === undefined ? undefined : layoutOf(format);
  if (layout?.hasYear === false) throw new NpathsError(`--date-format ${display(format!)}: needs a year, %Y or %y`);
  return (name) => {
    const given = layout?.find(name);
    if (given) return (layout!.unit === 'day' && withTime(name, layout!.format, given)) || given;
    const prefix = UNIX_TIME.exec(name)?.[0];
    return prefix ? layoutOf('%s%L').readAt(name, prefix.length) : findCommonDate(withoutHashes(name));
  };
}

function findCommonDate(name: Path): NameDate | undefined {
  let doubtful: string | undefined;
  for (const { index } of name.matchAll(new RegExp(DATE_START, 'gi'))) {
    const dates = guessDateFormats(name, index).flatMap(({ format, isSure }) => {
      const match = isSure && layoutOf(format).unit === 'day' && layoutOf(format).readAt(name, index);
      return match ? { format, match } : [];
    });
    if (dates.length === 0) continue;
    const { format, match } = dates[0]!;
    if (dates.some((other) => other.match.wallTime !== match.wallTime)) {
      doubtful ??= name.slice(index, match.end);
      continue;
    }
    if (format === '%Y%m%d' && Number(match.texts[0]) > LAST_COMPACT_YEAR) continue;
    const timed = withTime(name, format, match);
    // Digits that run on from a date and are no time make it a plain number.
    if (timed || !/\d/.test(name.charAt(match.end))) return timed ?? match;
  }
  if (doubtful === undefined) return undefined;
  const separator = /\D/.exec(doubtful)![0];
  const [dayFirst, monthFirst] = ['%d %m %Y', '%m %d %Y'].map((format) => format.replaceAll(' ', separator));
  throw new Error(
    `${doubtful} may have its day or its month first; say which with --date-format ${dayFirst} or ${monthFirst}`,
  );
}

function withTime(name: Path, format: string, date: DateMatch): DateMatch | undefined {
  const time = guessTimeFormat(name, date.end);
  return time?.isSure ? layoutOf(format + time.format).readAt(name, date.start) : undefined;
}
