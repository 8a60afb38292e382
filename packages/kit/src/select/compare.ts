// How the two sides of `--where` compare. A size, an age or a date decides how the other side is read, and what
// cannot be read that way is an error: compared as text, it would select the wrong files.
import { display, toBytes } from '@npaths/core/internal';
import { expandShorthands } from '../numbers/date-layout.js';
import { parseDuration, SECOND_MS } from '../numbers/duration.js';
import { compareQuantities, parseNumber, parseSize, type Fraction } from '../numbers/size.js';
import { parseTypedDate, type TypedDate } from '../numbers/typed-date.js';
import { contextOf, type Entry } from '../template/context.js';
import { compileDateFormat } from '../template/strftime.js';
import { Template } from '../template/template.js';

export interface Comparison {
  readonly sides: readonly Template[];
  /** -1, 0 or 1. */
  compare(entry: Entry): number;
}

// The strftime codes that write a number of a fixed width, from the largest unit to the smallest.
const FIXED_CODES = 'YGyqmVUWjduwHMSL';
const NUMBER_FORMAT = /^%[-_0]?[YGygCqmVUWjdeuwHkIlMSLs]$/;

/** `isOrdering` is false for `=` and `!=`. */
export function compileComparison(left: Template, right: Template, isOrdering: boolean): Comparison {
  const typed = compareTyped(left, right, isOrdering);
  if (typed) return typed;
  const swapped = compareTyped(right, left, isOrdering);
  if (swapped) return { sides: swapped.sides, compare: (entry) => 0 - swapped.compare(entry) };
  return compareUntyped(left, right, isOrdering);
}

function compareTyped(side: Template, other: Template, isOrdering: boolean): Comparison | undefined {
  const { name, kind, format, filterNames = [] } = side.soleVariable ?? {};
  if (filterNames.some((filter) => !['default', 'add', 'pad'].includes(filter))) return undefined;
  if (name === 'age' && !other.uses('age')) return compareAs(side, other, toSeconds);
  if (name === 'size' || name === 'lines') return compareAs(side, other, toQuantity);
  if (name === 'ext' && filterNames.length === 0 && !isOrdering && /^[^.{]/.test(other.source))
    throw new Error(`{ext} starts with its dot, so it is never ${display(other.source)}`);
  if (kind !== 'date') return undefined;
  if (parseDuration(other.source) !== undefined) return compareAge(side, other.source);
  // '{exif.date|default:none}=none' asks whether there is a date.
  if (filterNames.length > 0 && !isOrdering && !/\d/.test(other.source)) return undefined;
  if (format === undefined) return compareInstants(side, other, isOrdering) ?? compareDates(side, other);
  return other.hasVariables ? undefined : compareFormatted(side, format, other, isOrdering);
}

function compareAs(side: Template, other: Template, parse: (text: string) => Fraction): Comparison {
  const [readSide, readOther] = [reader(side, toQuantity), reader(other, parse)];
  return { sides: [side, other], compare: (entry) => compareQuantities(readSide(entry), readOther(entry)) };
}

/** `{atime}<30d` holds for a time that is less than 30 days ago. */
function compareAge(side: Template, length: string): Comparison {
  if (!side.soleVariable?.instant || /^[-+]/.test(length))
    throw new Error(
      `compare a date with no format and a length with no sign, as in '{mtime}<30d' for the last 30 days`,
    );
  const limit = side.scope.now.getTime() - parseDuration(length)!;
  return { sides: [side], compare: (entry) => Math.sign(limit - instantOf(side, entry)) };
}

/** Two times of files. `{now}` and `{namedate}` stand for their day, and so does any date after `=`. */
function compareInstants(side: Template, other: Template, isOrdering: boolean): Comparison | undefined {
  const isExact = ({ soleVariable: variable }: Template): boolean =>
    variable?.instant !== undefined && variable.filterNames.length === 0 && !/now|namedate/.test(variable.name);
  if (!isOrdering || !isExact(side) || !isExact(other)) return undefined;
  return { sides: [side, other], compare: (entry) => Math.sign(instantOf(side, entry) - instantOf(other, entry)) };
}

function instantOf(date: Template, entry: Entry): number {
  const context = contextOf(entry);
  const instant = date.soleVariable!.instant!(context);
  if (instant !== undefined) return instant;
  // Filling it in reports a date that is missing.
  throw new Error(`${date.source} gives ${display(date.text(context))}, which is not a date of the file`);
}

/** A date stands for the whole year, month, day or minute that it names. */
function compareDates(side: Template, other: Template): Comparison {
  // The date is written in full, and then cut to the precision of the other side.
  const typed = other.hasVariables ? undefined : toDate(other.source);
  const format = typed?.unixTime === undefined ? '%F %T' : '%s';
  const exact = new Template(side.source.replace(/(?::[^|}]*)?(?=[|}])/, `:${format}`), side.scope, side.option);
  const compare = (entry: Entry): number => {
    const [own, theirs] = [exact.text(contextOf(entry)), other.text(contextOf(entry))];
    if (typed?.unixTime !== undefined) return compareValues(own, String(typed.unixTime));
    const [ownDate, theirDate] = [parseTypedDate(own), typed ?? parseTypedDate(theirs)];
    if (ownDate && theirDate) return comparePeriods(ownDate, theirDate);
    // What the filter default gives need not be a date.
    if (ownDate && !other.soleVariable?.filterNames.includes('default')) toDate(theirs);
    return compareValues(own, theirs);
  };
  return { sides: [exact, other], compare };
}

/** Gives nothing where the text that the format writes can be compared as it is. */
function compareFormatted(
  side: Template,
  format: string,
  other: Template,
  isOrdering: boolean,
): Comparison | undefined {
  const { source } = other;
  const sample = compileDateFormat(format)(new Date(Date.UTC(2024, 5, 1, 9, 30)), 0);
  const codes: string[] = expandShorthands(format).match(/(?<=%)./g) ?? [];
  const ranks = codes.map((code) => FIXED_CODES.indexOf(code));
  const hasFixedWidth = !ranks.includes(-1);
  const isSortable = hasFixedWidth && ranks.every((rank, index) => index === 0 || rank > ranks[index - 1]!);
  const fits = NUMBER_FORMAT.test(format)
    ? parseNumber(source) !== undefined
    : hasFixedWidth && sample.replace(/\d/g, '0') === source.replace(/\d/g, '0') && (isSortable || !isOrdering);
  if (fits) return undefined;
  if (codes.includes('Y') && /[mbB]/.test(codes.join('')) && parseTypedDate(source)) return compareDates(side, other);
  if (!isOrdering && !hasFixedWidth) return undefined;
  throw new Error(
    isSortable || !isOrdering
      ? `expected the form that ${format} writes, such as ${display(sample)}, got ${display(source)}`
      : `what ${format} writes does not sort by time; drop the format, and write a date such as 2024-06-01`,
  );
}

/** Parts of names, and tags: as numbers or as days if both sides are such, and otherwise as text. */
function compareUntyped(left: Template, right: Template, isOrdering: boolean): Comparison {
  const sides = [left, right];
  const readers = sides.map((side) =>
    reader(side, (text) => ({
      text,
      number:
        parseNumber(text) ?? (isOrdering && !(side.hasVariables && /[,_]/.test(text)) ? parseSize(text) : undefined),
      date: isOrdering && /^\d{4}\D\d\d?[-/]|^\d{4}-|[a-z].*\d{4}/i.test(text) ? parseTypedDate(text) : undefined,
    })),
  );
  const compare = (entry: Entry): number => {
    const [one, other] = [readers[0]!(entry), readers[1]!(entry)];
    if (one.number && other.number) return compareQuantities(one.number, other.number);
    if (one.date && other.date) return comparePeriods(one.date, other.date);
    // After typed text, as in '{stem}<m', a value that is a number is text too.
    const ordered = [one, other].find(({ number, date }, at) => (number ?? date) && sides[1 - at]!.hasVariables);
    if (isOrdering && ordered) {
      const [kind, text] = [ordered.number ? 'number' : 'date', (ordered === one ? other : one).text];
      throw new Error(
        `--where cannot compare ${display(text)} with the ${kind} ${ordered.text}; choose the paths that have a ${kind} with --match`,
      );
    }
    return Buffer.compare(toBytes(one.text.normalize()), toBytes(other.text.normalize()));
  };
  return { sides, compare };
}

/** A side with no variable is read now, so that a mistake in it does not wait for the list. */
function reader<T>(side: Template, parse: (text: string) => T): (entry: Entry) => T {
  if (side.hasVariables) return (entry) => parse(side.text(contextOf(entry)));
  const value = parse(side.source.replace(/([{}])\1/g, '$1'));
  return () => value;
}

function toQuantity(text: string): Fraction {
  const quantity = parseSize(text);
  if (quantity) return quantity;
  throw new Error(`expected a number or a size, such as 500, 10K or 1.5 GB, got ${display(text)}`);
}

function toSeconds(text: string): Fraction {
  const milliseconds = text === '0' ? 0 : parseDuration(text);
  if (milliseconds !== undefined) return { numerator: BigInt(milliseconds), denominator: BigInt(SECOND_MS) };
  throw new Error(`expected a length of time in w, d, h, m or s for {age}, such as 30d or 1h30m, got ${display(text)}`);
}

function toDate(text: string): TypedDate {
  const date = parseTypedDate(text);
  if (date) return date;
  throw new Error(`expected a date such as 2024-06-01, '2024-06-01 14:30' or '1 June 2024', got ${display(text)}`);
}

function comparePeriods({ digits: one }: TypedDate, { digits: other }: TypedDate): number {
  return Math.sign(Number(one.slice(0, other.length)) - Number(other.slice(0, one.length)));
}

function compareValues(left: string, right: string): number {
  const [leftNumber, rightNumber] = [parseNumber(left), parseNumber(right)];
  if (leftNumber && rightNumber) return compareQuantities(leftNumber, rightNumber);
  return Buffer.compare(toBytes(left), toBytes(right));
}
