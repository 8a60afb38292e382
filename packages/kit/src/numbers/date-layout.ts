import { display, literalPattern, NpathsError } from '@npaths/core/internal';
import { wallTimeOf, type DateFields } from './date-fields.js';
import { MINUTE_MS, SECOND_MS } from './duration.js';

export type DateUnit = (typeof UNITS)[number][0];

export interface DateMatch {
  readonly start: number;
  readonly end: number;
  /** Milliseconds, whose UTC fields show the date and the time as they were written. */
  readonly wallTime: number;
  /** Minutes east of UTC, if the text tells. */
  readonly offsetMinutes?: number;
  /** What each of the layout's pieces matched. */
  readonly texts: readonly string[];
}

interface Code {
  /** The most digits of a number, or the pattern of anything else. */
  readonly form: number | string;
  /** The key in `DateFields`, if it is not the code's own letter. */
  readonly field?: string;
  readonly read?: (text: string) => number;
}

export const MONTH_NAME =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';

// A year that is not a leap year, for layouts that have none.
const DEFAULT_YEAR = 2001;
const UNITS = [
  ['second', 'Ss'],
  ['minute', 'M'],
  ['hour', 'HkIl'],
  ['day', 'dejuw'],
  ['week', 'VUW'],
  ['month', 'mbB'],
  ['quarter', 'q'],
  ['year', 'YyGg'],
] as const;
const SHORTHANDS: Record<string, string> = { F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y', h: '%b' };
const MONTH: Code = {
  form: MONTH_NAME,
  field: 'm',
  read: (text) => 'jan feb mar apr may jun jul aug sep oct nov dec'.indexOf(text.slice(0, 3).toLowerCase()) / 4 + 1,
};
const WEEKDAY: Code = { form: '(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?' };
const HALF_DAY: Code = { form: '[ap]\\.?m', field: 'p', read: (text) => Number(/^p/i.test(text)) };
const CODES: Record<string, Code> = {
  ...Object.fromEntries([...'mdHIMSVUW'].map((letter) => [letter, { form: 2 }])),
  Y: { form: '\\d{4}' },
  G: { form: '\\d{4}' },
  y: { form: '\\d\\d' },
  g: { form: '\\d\\d' },
  q: { form: '[1-4]' },
  u: { form: '[1-7]' },
  w: { form: '[0-6]' },
  j: { form: 3 },
  e: { form: ' ?\\d\\d?', field: 'd' },
  k: { form: ' ?\\d\\d?', field: 'H' },
  l: { form: ' ?\\d\\d?', field: 'I' },
  L: { form: '\\d{3}' },
  s: { form: '\\d{9,10}' },
  b: MONTH,
  B: MONTH,
  a: WEEKDAY,
  A: WEEKDAY,
  p: HALF_DAY,
  P: HALF_DAY,
  z: { form: 'Z|[-+]\\d\\d:?[0-5]\\d', read: readOffset },
};

/** Reads dates that are laid out as a strftime format says. Case is ignored, and names are English. */
export class DateLayout {
  /** Codes such as `%d`, and the text between them. */
  readonly pieces: readonly string[];
  /** The smallest part of a date that the layout has. */
  readonly unit: DateUnit;
  readonly hasYear: boolean;
  private readonly codes: readonly (Code | undefined)[];
  private readonly sticky: RegExp;

  constructor(readonly format: string) {
    const refuse = (cause: string): never => {
      throw new NpathsError(`--date-format ${display(format)}: ${cause}`);
    };
    this.pieces = expandShorthands(format).match(/%[-_0]?.?|[^%]+/gs) ?? [];
    const letters = this.pieces.map((piece) => (piece.startsWith('%') && piece !== '%%' ? piece.at(-1) : undefined));
    this.codes = letters.map((letter, index) =>
      letter === undefined
        ? undefined
        : { field: letter, ...(CODES[letter] ?? refuse(`cannot read the code ${this.pieces[index]}`)) },
    );
    const hasAny = (wanted: string): boolean => letters.some((letter) => letter && wanted.includes(letter));
    this.unit = UNITS.find(([, own]) => hasAny(own))?.[0] ?? refuse('expected codes such as %Y-%m-%d');
    this.hasYear = hasAny('YyGgs');
    this.sticky = new RegExp(this.pieces.map((_, index) => `(${this.patternOf(index)})`).join(''), 'iy');
  }

  /** The date that starts exactly at `start`. Digits may follow it. */
  readAt(text: string, start: number): DateMatch | undefined {
    this.sticky.lastIndex = start;
    const texts = this.sticky.exec(text)?.slice(1);
    if (texts === undefined) return undefined;
    const end = this.sticky.lastIndex;
    const fields: DateFields = {};
    for (let index = 0; index < texts.length; index++) {
      const code = this.codes[index];
      if (code) fields[code.field!] = (code.read ?? Number)(texts[index]!);
    }
    if (fields.s !== undefined) {
      const instant = fields.s * SECOND_MS + (fields.L ?? 0);
      const offsetMinutes = 0 - new Date(instant).getTimezoneOffset();
      return { start, end, wallTime: instant + offsetMinutes * MINUTE_MS, offsetMinutes, texts };
    }
    const wallTime = wallTimeOf(fields, DEFAULT_YEAR);
    return wallTime === undefined ? undefined : { start, end, wallTime, offsetMinutes: fields.z, texts };
  }

  /** The first date in the text that is not part of a longer number, or else one with all its digits that starts one. */
  find(text: string): DateMatch | undefined {
    const splitsNumber = (at: number): boolean => at > 0 && /^\d\d/.test(text.slice(at - 1, at + 1));
    let fallback: DateMatch | undefined;
    for (let start = 0; start < text.length; start++) {
      const match = splitsNumber(start) ? undefined : this.readAt(text, start);
      if (match && !splitsNumber(match.end)) return match;
      if (match && /\d{8}$/.test(text.slice(start, match.end))) fallback ??= match;
    }
    return fallback;
  }

  private patternOf(index: number): string {
    const piece = this.pieces[index]!;
    const form = this.codes[index]?.form;
    // macOS puts a narrow no-break space where a person would type a space.
    if (form === undefined) return literalPattern(piece === '%%' ? '%' : piece).replaceAll(' ', '\\s');
    if (typeof form === 'string') return form;
    // Zeros may be left out only where no other number touches this one.
    const touchesNumber = [index - 1, index + 1].some((at) => /^%[-_0]?[^%aAbBpPz]$/.test(this.pieces[at] ?? ''));
    if (piece[1] === '_') return ` *\\d{1,${form}}`;
    return touchesNumber && piece[1] !== '-' ? `\\d{${form}}` : `\\d{1,${form}}`;
  }
}

/** `%F` becomes `%Y-%m-%d`, and so on. */
export function expandShorthands(format: string): string {
  return format.replace(/%(.)/gs, (code, letter: string) => SHORTHANDS[letter] ?? code);
}

function readOffset(text: string): number {
  const minutes = text.length === 1 ? 0 : Number(text.slice(1, 3)) * 60 + Number(text.slice(-2));
  return text.startsWith('-') ? 0 - minutes : minutes;
}
