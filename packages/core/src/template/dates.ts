import type { Context, Definition } from './context.js';
import { compileDateFormat } from './strftime.js';

const DEFAULT_FORMAT = '%Y-%m-%d';

/** `wall` is for a date with no time zone, whose UTC fields hold what the clock showed. */
export function dateVariable(dateOf: (context: Context) => Date | undefined, clock: 'local' | 'wall'): Definition {
  return (format = DEFAULT_FORMAT) => {
    const write = compileDateFormat(format);
    const read = (context: Context): string | undefined => {
      const date = dateOf(context);
      return date && write(date, clock === 'wall' ? 0 : -date.getTimezoneOffset());
    };
    return { kind: 'date', read };
  };
}
