import { layoutOf } from '@npaths/kit/numbers';
import type { Column } from '../../sequence/counter.js';
import type { Settings } from '../../settings.js';
import { cheapest, missingInAll } from './choose.js';
import type { Reading } from './run.js';

interface Candidate extends Reading {
  /** None for the reading as plain numbers. */
  readonly column?: Column;
}

// With this many members, digits are unlikely to be valid dates by chance.
const MEMBERS_BEYOND_DOUBT = 10;
const MIN_SHORT_DATES = 3;
const MAX_SHORT_DATE_DIGITS = 4;

/** Chooses between the calendars that can read a place in some names, and plain numbers. */
export function pickReader(
  calendars: readonly Column[],
  read: (column: Column) => Reading,
  readPlain: () => Reading,
  { prefersDates }: Settings,
): Reading {
  if (calendars.length === 0) return readPlain();
  const certain = calendars.filter(({ isCertain }) => isCertain);
  const nameCount = calendars[0]!.members.length;
  const dated = (certain.length > 0 ? certain : calendars)
    .map((column): Candidate => ({ ...read(column), column }))
    .filter((reading) => reading.column!.evidence !== 'possible' || isLikely(reading, prefersDates));
  if (dated.length === 0) return readPlain();
  const isDate =
    certain.length > 0 ||
    dated.some(({ column }) => column!.evidence === 'sure' || (prefersDates && !isShort(column!)));
  const plain = isDate ? undefined : readPlain();
  const close = cheapest<Candidate>(plain ? [...dated, plain] : dated, nameCount);
  const closeDates = close.filter(({ column }) => column !== undefined);
  const isSameAsPlain = (reading: Reading): boolean =>
    plain?.runs.length === reading.runs.length && missingInAll(plain.runs) === missingInAll(reading.runs);
  const sameUnit = closeDates.filter(({ runs }) => runs[0]?.counter.unit === closeDates[0]!.runs[0]?.counter.unit);
  const best = sameUnit.find(({ runs }) => missingInAll(runs) > 0) ?? closeDates[0];
  if (best === undefined || (close.at(-1) === plain && !prefersDates && isSameAsPlain(best))) return plain!;

  const { evidence, format } = best.column!;
  const isWeak = nameCount < MEMBERS_BEYOND_DOUBT || isShort(best.column!);
  const hasRival = sameUnit.some(({ runs }) => missingInAll(runs) !== missingInAll(best.runs));
  if (format !== undefined && (hasRival || (evidence === 'possible' && !isDate && isWeak))) {
    const note = `read the names as dates in the layout ${format}; --date-format or --as number says otherwise`;
    for (const run of best.runs) if (run.column === best.column) run.note ??= note;
  }
  return { runs: best.runs, left: best.left };
}

/** Digits that may be a date are one only if most of the dates are there. The shorter they are, the more must be. */
function isLikely({ runs, column }: Candidate, prefersDates: boolean): boolean {
  const own = runs.filter((run) => run.column === column);
  if (own.length === 0) return false;
  if (prefersDates && !isShort(column!)) return true;
  const present = own.reduce((sum, { values }) => sum + values.length, 0);
  const missing = missingInAll(own.map(({ values, counter }) => ({ values, counter })));
  return isShort(column!) ? present >= MIN_SHORT_DATES && missing <= present / 2 : missing <= 2 * present + 2;
}

function isShort({ format, members: [first] }: Column): boolean {
  if (format === undefined) return false;
  const digits = first!.text.slice(first!.start, first!.end).replace(/\D/g, '');
  return !layoutOf(format).hasYear || (digits.length <= MAX_SHORT_DATE_DIGITS && !format.includes('%b'));
}
