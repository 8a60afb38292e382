import { isPadded, padNumber } from '../numbers/digits.js';
import { display } from '../paths/quote.js';
import { loadPackage, once } from '../system/lazy.js';
import { didYouMean } from '../system/suggest.js';
import type { Call } from './parse.js';

export type Filter = (value: string) => string;

const INTEGER = /^[-+]?\d+$/;
const MAX_WIDTH = 4096;

const PLAIN_FILTERS = new Map<string, Filter>([
  ['lower', (value) => value.toLowerCase()],
  ['upper', (value) => value.toUpperCase()],
  ['title', toTitleCase],
  ['trim', (value) => value.trim()],
  ['nfc', (value) => value.normalize('NFC')],
  ['nfd', (value) => value.normalize('NFD')],
  ['ascii', toAscii],
  ['slug', toSlug],
]);

const FILTERS_WITH_ARGUMENT = new Map<string, (argument: string) => Filter>([
  ['pad', padFilter],
  ['add', addFilter],
  ['slice', sliceFilter],
  ['default', (text) => (value) => (value === '' ? text : value)],
]);

export function compileFilter({ name, argument }: Call): Filter {
  const plain = PLAIN_FILTERS.get(name);
  const make = FILTERS_WITH_ARGUMENT.get(name);
  if (plain && argument === undefined) return plain;
  if (make && argument !== undefined) return make(argument);
  if (plain || make) throw new Error(`the filter ${name} ${plain ? 'takes no' : 'needs an'} argument after a colon`);
  const known = [...PLAIN_FILTERS.keys(), ...FILTERS_WITH_ARGUMENT.keys()];
  throw new Error(`unknown filter ${display(name)}${didYouMean(name, known, String)}`);
}

export function parseWidth(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_WIDTH) return Number(text);
  throw new Error(`expected a width from 0 to ${MAX_WIDTH}, got ${display(text)}`);
}

export function padFilter(argument: string): Filter {
  const width = parseWidth(argument);
  return (value) => {
    const zeros = '0'.repeat(Math.max(0, width - [...value].length));
    return /^-\d/.test(value) ? `-${zeros}${value.slice(1)}` : zeros + value;
  };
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

function toTitleCase(value: string): string {
  return value
    .toLowerCase()
    .replace(
      /([\p{L}\p{N}])((?:[\p{L}\p{M}\p{N}]|['’](?=\p{L}))*)/gu,
      (_, first: string, rest: string) => first.toUpperCase() + rest,
    );
}

const transliterate = once(() => loadPackage<{ default: Filter }>('any-ascii').default);

function toAscii(value: string): string {
  // A spelling such as 1/2 must not make a folder, and a raw byte has no spelling.
  return value.replace(/[^\0-\x7f]+/g, (run) => transliterate()(run.replace(/\p{Cs}/gu, '_')).replaceAll('/', '_'));
}

function toSlug(value: string): string {
  return toAscii(value)
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}
