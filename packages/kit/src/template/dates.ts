import { MINUTE_MS } from '../numbers/duration.js';
import { nameDateReader } from '../numbers/name-date.js';
import type { Context, Definition, Scope, Variable } from './context.js';
import { compileDateFormat } from './strftime.js';

/** A date and time, in milliseconds since 1970 that may have a fraction. */
export type Moment =
  /** A true instant, to be shown in the local zone. */
  | { readonly instant: number }
  /** What a clock showed, held as if it were UTC so that no zone can move it. `offset` is in minutes, if known. */
  | { readonly clock: number; readonly offset?: number };

export type ReadMoment = (context: Context) => Moment | undefined;

const DEFAULT_FORMAT = '%Y-%m-%d';

/** A date of the file, which `--time-shift` moves. */
export function fileDateVariable(momentOf: ReadMoment, details?: Omit<Variable, 'read'>): Definition {
  return (format, scope) => {
    const { timeShift } = scope;
    const read: ReadMoment = timeShift ? (context) => shifted(momentOf(context), timeShift) : momentOf;
    return dateVariable(read, details)(format, scope);
  };
}

export function dateVariable(momentOf: ReadMoment, details?: Omit<Variable, 'read'>): Definition {
  return (format) => {
    const write = compileDateFormat(format ?? DEFAULT_FORMAT);
    const read = (context: Context): string | undefined => {
      const moment = momentOf(context);
      if (moment === undefined) return undefined;
      return write(new Date(Math.floor(instantOf(moment))), offsetOf(moment));
    };
    const instant = (context: Context): number | undefined => {
      const moment = momentOf(context);
      return moment && instantOf(moment);
    };
    return { ...details, kind: 'date', read, instant: format === undefined ? instant : undefined };
  };
}

function shifted(moment: Moment | undefined, by: number): Moment | undefined {
  return moment && ('instant' in moment ? { instant: moment.instant + by } : { ...moment, clock: moment.clock + by });
}

function instantOf(moment: Moment): number {
  return 'instant' in moment ? moment.instant : moment.clock - offsetOf(moment) * MINUTE_MS;
}

function offsetOf(moment: Moment): number {
  if ('instant' in moment) return -new Date(moment.instant).getTimezoneOffset();
  // Without its Z, the text of a date is read as local time.
  return moment.offset ?? -new Date(new Date(moment.clock).toISOString().slice(0, -1)).getTimezoneOffset();
}

/** `{namedate}`. If an earlier rule has taken the date out of the name, the old name is read. */
export function nameDateOf({ dateFormat }: Scope): ReadMoment {
  const read = nameDateReader(dateFormat);
  return ({ entry, name }) => {
    const date = read(name) ?? (name === entry.name ? undefined : read(entry.name));
    return date && { clock: date.wallTime, offset: date.offsetMinutes };
  };
}
