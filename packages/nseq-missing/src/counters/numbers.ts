import { matchAt, Padding, padNumber } from '@npaths/kit/numbers';
import { digitsEnd, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';
import { countedName, readEach, type Column, type CountedName, type Counter } from './counter.js';
import { adjacentShare, commonStep, countMissing, sampleOf, shareOf, sortedValues } from './values.js';

const DECIMAL = /(?<!\d\.)(-?(?:0|[1-9]\d{0,7}))(?:\.(\d{1,7}))?(?!\.?\d)/y;
const MIN_DECIMALS = 3;

/** Plain numbers of any length, padded or not. */
export function numberColumn(listed: readonly ListedName[]): Column | undefined {
  const read = readEach(listed, readNumber);
  return read && { ...read, counterFor: (names) => numberCounter(paddingOf(names)) };
}

function readNumber(name: ListedName): CountedName | undefined {
  const { text, start } = name;
  const from = text[start] === '-' ? start + 1 : start;
  const end = digitsEnd(text, from);
  if (end === from) return undefined;
  const value = Number(text.slice(start, end)) + 0;
  return countedName(name, end, Number.isSafeInteger(value) ? value : BigInt(text.slice(start, end)));
}

export function numberCounter({ width, isMixed }: Pick<Padding, 'width' | 'isMixed'>): Counter {
  return {
    unit: 'number',
    write: (position) => padNumber(position, width),
    bound: (text) => (/^[-+]?\d+$/.test(text) ? BigInt(text) : undefined),
    repeats: () => [
      ...[width, 0, 2, 3, 4].map((other) => (position: bigint) => padNumber(position, other)),
      // Seasons and school years: 2023-2024 and 2023-24.
      (position) => padNumber(position + 1n, width),
      (position) => padNumber((position + 1n) % 100n, 2),
    ],
    hasMixedPadding: isMixed,
  };
}

function paddingOf(names: readonly CountedName[]): Padding {
  const padding = new Padding();
  for (const { path, start, end } of names)
    padding.addWidth(end - start, path[path[start] === '-' ? start + 1 : start] === '0' && end - start > 1);
  return padding;
}

/** Steps such as 0.05, 0.1 and 0.15. Versions, sections and half chapters look alike, but leave most steps out. */
export function decimalColumn(listed: readonly ListedName[], settings: Settings): Column | undefined {
  if (settings.isPlain || settings.prefersDates || Number.isInteger(settings.step?.count)) return undefined;
  if (!sampleOf(listed).some(({ text, start }) => matchAt(DECIMAL, text, start)?.[2])) return undefined;
  const matches = listed.map(({ text, start }) => matchAt(DECIMAL, text, start));
  const lengths = new Set(matches.flatMap((match) => (match ? (match[2]?.length ?? 0) : [])));
  const counter = decimalCounter(Math.min(...lengths), Math.max(...lengths));
  let index = 0;
  const read = readEach(listed, (name) => {
    const text = matches[index++]?.[0] ?? '';
    const position = counter.bound(text, 'first');
    // 1.10 after 1.9 is a version.
    const isDecimal = position !== undefined && counter.write(position) === text;
    return isDecimal ? countedName(name, name.start + text.length, Number(position)) : undefined;
  });
  if (read === undefined) return undefined;
  const column = { ...read, counterFor: () => counter };
  if (settings.step) return column;
  if (new Set(matches.map((match) => match![2])).size === 1) return undefined;

  const values = sortedValues(read.names) as Float64Array;
  const [step, one] = [commonStep(values), 10 ** counter.decimals!];
  const missing = countMissing(values, step);
  const fractionShare = shareOf([...values], (value) => value % one !== 0);
  const hadOutage = fractionShare > 1 / 3 && lengths.size > 1 && adjacentShare(values, step) >= 2 / 3;
  if (values.length < MIN_DECIMALS || (missing > Math.max(1, values.length / 3) && !hadOutage)) return undefined;
  const carries = values.some((value, at) => value % one === 0 && value - values[at - 1]! === step);
  const isSure = lengths.size > 1 ? fractionShare * values.length > 1 : carries || Math.abs(values[0]!) < one;
  const passesWhole = Math.floor(values[0]! / one) < Math.floor(values.at(-1)! / one);
  return isSure || step > 1 || (passesWhole && missing === 1) ? { ...column, isGuess: !isSure } : undefined;
}

function decimalCounter(fewest: number, decimals: number): Counter {
  const spareZeros = new RegExp(`0{0,${decimals - fewest}}$`);
  return {
    unit: 'decimal',
    decimals,
    hasAnyStep: true,
    write: (position) =>
      (Number(position) / 10 ** decimals).toFixed(decimals).replace(spareZeros, '').replace(/\.$/, ''),
    bound: (text) =>
      /^[-+]?\d{1,8}(?:\.\d+)?$/.test(text) ? BigInt(Math.round(Number(text) * 10 ** decimals)) : undefined,
    repeats: () => [],
  };
}
