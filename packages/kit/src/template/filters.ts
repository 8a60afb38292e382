import { decoderFor, encodingNamed } from '@npaths/content';
import { didYouMean, display, fromBytes, literalPattern, loadPackage, once, toBytes } from '@npaths/core/internal';
import { isPadded, padNumber } from '../numbers/digits.js';
import { padFilter } from './padding.js';
import type { Call } from './parse.js';
import { compileRegex } from './regex.js';

export type Filter = (value: string) => string;

interface FilterRow {
  readonly name: string;
  /** How help names the argument, if the filter takes one. */
  readonly argument?: string;
  readonly describe: string;
  /** `lookup` has none: it reads a file, which `Template` has to wait for. */
  readonly make?: (argument: string) => Filter;
}

const INTEGER = /^[-+]?\d+$/;
const MAX_ROMAN = 3999;
// For thousands, hundreds, tens and ones, the digits from 0 up.
const ROMAN_DIGITS = [
  ' M MM MMM',
  ' C CC CCC CD D DC DCC DCCC CM',
  ' X XX XXX XL L LX LXX LXXX XC',
  ' I II III IV V VI VII VIII IX',
];

/** Templates, help and the man page all read this table. */
export const FILTERS: readonly FilterRow[] = [
  { name: 'lower', describe: 'lower case', make: () => (value) => value.toLowerCase() },
  { name: 'upper', describe: 'UPPER CASE', make: () => (value) => value.toUpperCase() },
  { name: 'title', describe: 'Title Case', make: () => toTitleCase },
  { name: 'trim', describe: 'Drop white space at the ends', make: () => (value) => value.trim() },
  { name: 'nfc', describe: 'Join accents to their letters', make: () => (value) => value.normalize('NFC') },
  { name: 'nfd', describe: 'Split accents from their letters', make: () => (value) => value.normalize('NFD') },
  { name: 'ascii', describe: 'Spell in ASCII letters, without accents', make: () => toAscii },
  { name: 'slug', describe: 'lower-case-ascii-with-hyphens', make: () => toSlug },
  { name: 'unescape', describe: 'Undo URL escapes such as %20', make: () => unescapeUrl },
  { name: 'decode', argument: 'ENCODING', describe: 'Repair a name that is not UTF-8', make: decodeFilter },
  { name: 'pad', argument: 'N', describe: 'Fill with zeros to N characters', make: padFilter },
  { name: 'add', argument: 'N', describe: 'Add to a whole number', make: addFilter },
  { name: 'roman', describe: 'Write a number in Roman numerals', make: () => toRoman },
  { name: 'slice', argument: 'FROM:TO', describe: 'Some characters; slice:0:3 is the first 3', make: sliceFilter },
  { name: 'replace', argument: 'OLD:NEW', describe: 'Replace each OLD by NEW, as plain text', make: replaceFilter },
  { name: 'lookup', argument: 'FILE[:COLUMN]', describe: 'The cell of a table, in the row that starts with the value' },
  {
    name: 'default',
    argument: 'TEXT',
    describe: 'Use TEXT if there is no value',
    make: (text) => (value) => value || text,
  },
];

export function compileFilter({ name, argument }: Call): Filter {
  const row = FILTERS.find((known) => known.name === name);
  if (row === undefined) {
    const known = FILTERS.map((one) => one.name);
    throw new Error(
      `unknown filter ${display(name)}${didYouMean(name, known, String) || '; --help lists the filters'}`,
    );
  }
  if (row.make === undefined || (row.argument === undefined) !== (argument === undefined))
    throw new Error(`the filter ${name} ${row.argument ? 'needs an' : 'takes no'} argument after a colon`);
  return row.make(argument ?? '');
}

function addFilter(argument: string): Filter {
  if (!INTEGER.test(argument)) throw new Error(`add expected a whole number, got ${display(argument)}`);
  const amount = BigInt(argument);
  return (value) => {
    if (!INTEGER.test(value)) throw new Error(`the filter add expected a whole number, got ${display(value)}`);
    return padNumber(BigInt(value) + amount, isPadded(value) ? value.length : 0);
  };
}

function sliceFilter(argument: string): Filter {
  const bounds = /^(-?\d+)?(?::(-?\d+)?)?$/.exec(argument);
  if (bounds === null) throw new Error(`slice expected FROM:TO, got ${display(argument)}`);
  const from = Number(bounds[1] ?? 0);
  const to = Number(bounds[2] ?? Infinity);
  return (value) => [...value].slice(from, to).join('');
}

/** OLD may be a colon itself, as in `replace:::-`. */
function replaceFilter(argument: string): Filter {
  const [, old, replacement] = /^(.[^:]*):(.*)$/s.exec(argument) ?? [];
  if (old === undefined) throw new Error(`replace expected OLD:NEW, got ${display(argument)}`);
  const regex = compileRegex(literalPattern(old), 'g', 'replace');
  return (value) => value.replace(regex, () => replacement!);
}

function toRoman(value: string): string {
  const number = INTEGER.test(value) ? Number(value) : 0;
  if (number < 1 || number > MAX_ROMAN)
    throw new Error(`the filter roman expected a whole number from 1 to ${MAX_ROMAN}, got ${display(value)}`);
  const digits = String(number).padStart(ROMAN_DIGITS.length, '0');
  return ROMAN_DIGITS.map((numerals, place) => numerals.split(' ')[Number(digits[place])]).join('');
}

const word = once(() => new RegExp("([\\p{L}\\p{N}])((?:[\\p{L}\\p{M}\\p{N}]|['’](?=\\p{L}))*)", 'gu'));

function toTitleCase(value: string): string {
  return value.toLowerCase().replace(word(), (_, first: string, rest: string) => first.toUpperCase() + rest);
}

const transliterate = once(() => loadPackage<{ default: (text: string) => string }>('any-ascii').default);

function toAscii(value: string): string {
  // ½ becomes 1/2, which must not make a folder. A byte that is not UTF-8 has no ASCII form.
  return value.replace(/[^\0-\x7f]+/g, (run) =>
    transliterate()(run.replace(/[\ud800-\udfff]/gu, '_')).replaceAll('/', '_'),
  );
}

function toSlug(value: string): string {
  return toAscii(value)
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}

/** The filter `decode`. Each name of a path is judged alone, as a folder may have been repaired already. */
function decodeFilter(encoding: string): (value: string) => string {
  if (encodingNamed(encoding) !== 'bytes' || /^utf-?8$/i.test(encoding))
    throw new Error(`decode expected the old encoding, such as windows-1252 or shift_jis, got ${display(encoding)}`);
  const decode = decoderFor('bytes', encoding);
  const repair = (name: string): string => {
    try {
      return name.isWellFormed() ? name : decode(toBytes(name));
    } catch {
      throw new Error(`${display(name)} is neither UTF-8 nor ${encoding}`);
    }
  };
  return (value) => value.split('/').map(repair).join('/');
}

/** The filter `unescape`. An escaped slash or NUL becomes `_`, so that it makes no folder. */
function unescapeUrl(value: string): string {
  if (!value.includes('%')) return value;
  const unescaped = toBytes(value)
    .toString('latin1')
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)).replace(/[/\0]/, '_'));
  return fromBytes(Buffer.from(unescaped, 'latin1'));
}
