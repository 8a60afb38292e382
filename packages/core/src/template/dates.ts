import type strftime from 'strftime';
import { loadPackage, once } from '../system/lazy.js';
import type { Context, Definition } from './context.js';

const DEFAULT_FORMAT = '%Y-%m-%d';
const KNOWN_CODES = 'AaBbCcDdeFHhIjkLlMmnoPpRrSsTtUuvWwXxYyZz%';

const library = once(() => loadPackage<typeof strftime>('strftime'));

/** `wall` is for a date with no time zone, whose UTC fields hold what the clock showed. */
export function dateVariable(dateOf: (context: Context) => Date | undefined, clock: 'local' | 'wall'): Definition {
  return (format = DEFAULT_FORMAT) => {
    for (const [code, letter] of format.matchAll(/%[-_0:]?(.?)/gs)) {
      if (!letter || !KNOWN_CODES.includes(letter)) throw new Error(`unknown date code ${code}`);
    }
    const write = clock === 'wall' ? library().utc() : library();
    const read = (context: Context): string | undefined => {
      const date = dateOf(context);
      return date && write(format, date);
    };
    return { kind: 'date', read };
  };
}
