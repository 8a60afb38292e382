import { MONTH_NAME, padNumber } from '@npaths/kit/numbers';
import { isDigit, once, type Path } from '@npaths/core/internal';
import type { CountedName, Counter, Writer } from '../counters/counter.js';
import { largestGroup, shareOf } from '../counters/values.js';

/** The text around a counter, folders included. */
export interface Pattern {
  /** With `*` where the members differ. */
  readonly head: Path;
  readonly tail: Path;
  /** The whole path. Where the members differ by repeating their counter, so does this. */
  pathAt(position: bigint, counter: string): Path;
}

type Part = string | Writer;

export const EXTENSION = /\.[a-z\d]*[a-z][a-z\d]*$/i;
const MAX_MISFIT_SHARE = 0.05;
const wordEnd = once(() => new RegExp('[\\p{L}\\p{N}]+$', 'u'));
const wordStart = once(() => new RegExp('^[\\p{L}\\p{N}]+', 'u'));
const REPEATABLE = `(\\d+|(?<![a-z])(?:${MONTH_NAME}|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)(?![a-z]))`;

export function textPattern(head: Path, tail: Path): Pattern {
  return { head, tail, pathAt: (_, counter) => head + counter + tail };
}

export function patternOf(all: readonly CountedName[], counter: Counter): Pattern {
  const names = withUsualSeparator(all);
  const heads = names.map(({ path, start }) => path.slice(0, start));
  const [head, tail] = [partsOf(heads, names, counter), partsOf(tailsOf(names, counter), names, counter)];
  const fill = (parts: readonly Part[], position?: bigint): Path =>
    parts.map((part) => (typeof part === 'string' ? part : position === undefined ? '*' : part(position))).join('');
  return { head: fill(head), tail: fill(tail), pathAt: (at, text) => fill(head, at) + text + fill(tail, at) };
}

/** The text after the counter, without a compression suffix. */
export function tailOf({ path, text, tailStart }: CountedName): string {
  return path.slice(tailStart, text.length);
}

/** What all texts share at their start and end, in whole words, with `*` between. */
export function commonText(texts: readonly string[]): string {
  const first = texts[0]!;
  if (texts.every((text) => text === first)) return first;
  let start = first;
  for (const text of texts) while (!text.startsWith(start)) start = [...start].slice(0, -1).join('');
  start = start.replace(wordEnd(), '');
  let end = first.slice(start.length);
  for (const text of texts)
    while (!text.endsWith(end) || text.length - end.length < start.length) end = [...end].slice(1).join('');
  return `${start}*${end.replace(wordStart(), '')}`.replace(/\*+/g, '*');
}

/** Where counters differ in length, `V5*` would also stand for V50, so the commonest separator is written out. */
function withUsualSeparator(names: readonly CountedName[]): readonly CountedName[] {
  if (names.every(({ start, end }) => end - start === names[0]!.end - names[0]!.start)) return names;
  const [, usual] = largestGroup(names, ({ path, tailStart }) => path[tailStart]);
  return usual.length > 1 ? usual : names;
}

/** Times that differ are one `*`. The extension has its commonest case, and the compression suffix is the commonest. */
function tailsOf(names: readonly CountedName[], { timeAt }: Counter): Path[] {
  const timeOf = ({ path, end, tailStart }: CountedName): string => (timeAt ? path.slice(end, tailStart) : '');
  const hasOneTime = names.every((name) => timeOf(name) === timeOf(names[0]!));
  const [extension] = largestGroup(names, (name) => EXTENSION.exec(tailOf(name))?.[0] ?? '');
  const compressed = names.filter(({ path, text }) => path.length > text.length);
  const suffixOf = ({ path, text }: CountedName): string => path.slice(text.length);
  const [suffix] = largestGroup(compressed.length * 2 >= names.length ? compressed : names, suffixOf);
  const inUsualCase = (own: string): string => (own.toLowerCase() === extension.toLowerCase() ? extension : own);
  return names.map((name) => {
    const time = hasOneTime ? timeOf(name) : timeOf(name).replace(/\d.*/s, '*');
    return time + tailOf(name).replace(EXTENSION, inUsualCase) + suffix;
  });
}

/** Texts that differ only in their numbers are taken apart there. Each number may repeat the counter, or is a `*`. */
function partsOf(texts: readonly Path[], names: readonly CountedName[], counter: Counter): Part[] {
  if (texts.every((text) => text === texts[0])) return [texts[0]!];
  const repeatable = new RegExp(REPEATABLE, 'i');
  const rows = texts.map((text) => text.split(repeatable));
  const first = rows[0]!;
  const differsAt = (index: number): boolean => rows.some((row) => row[index] !== first[index]);
  if (rows.some((row) => row.length !== first.length) || first.some((_, index) => index % 2 === 0 && differsAt(index)))
    return [commonText(texts)];
  const repeats = counter.repeats();
  const parts = first.map((text, index): Part => {
    // A year that all members share still follows the counter, which --last may take beyond it.
    if (!differsAt(index) && !(counter.timeAt && /^\d{4}$/.test(text))) return text;
    // A rare file lies in the wrong folder, as when a job runs over midnight.
    const fits = (write: Writer): boolean =>
      shareOf([...rows.keys()], (at) => rows[at]![index] !== write(BigInt(names[at]!.position))) <= MAX_MISFIT_SHARE;
    return [...repeats, ...shifted(text, names)].find(fits) ?? (differsAt(index) ? '*' : text);
  });
  return parts.every((part) => typeof part === 'string') ? [parts.join('').replace(/\*(?:[^a-z/]*\*)+/gi, '*')] : parts;
}

/** A number at a fixed distance from the counter, as in `001-100` and `101-200`. Two names may have that by chance. */
function shifted(digits: string, names: readonly CountedName[]): Writer[] {
  if (names.length < 3 || !isDigit(digits.charCodeAt(0))) return [];
  const offset = BigInt(digits) - BigInt(names[0]!.position);
  return [(position) => padNumber(position + offset, digits.startsWith('0') ? digits.length : 0)];
}
