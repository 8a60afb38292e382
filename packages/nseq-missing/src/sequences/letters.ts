import { extensionStart, groupBy, nameStart } from '@npaths/core/internal';
import { countedName, type CountedName, type Counter } from '../counters/counter.js';
import { movedTo, type ListedName } from '../list/names.js';
import { tailOf } from './pattern.js';
import { isOrderly, sequenceOf, type Split } from './sequence.js';

const LETTERS = 26;
const CODE_OF_A = 0x61;
const SUFFIX = /^[a-z]{2}$/;
const FIRST_SUFFIX = /(?:a[ab]|(?:^|\/)xa[a-z])(?:\.[^/]*)?$/;

const counter: Counter = {
  unit: 'letters',
  write: (position) =>
    String.fromCharCode(CODE_OF_A + Math.floor(Number(position) / LETTERS), CODE_OF_A + (Number(position) % LETTERS)),
  bound: (text) => (SUFFIX.test(text) ? BigInt(positionOf(text)) : undefined),
  repeats: () => [],
};

/** The suffixes of `split`: xaa, xab, and so on, at the end of a name or before its extension. */
export function splitLettered(names: readonly ListedName[]): Split {
  const starts = names.filter(({ text }) => FIRST_SUFFIX.test(text));
  const heads = new Set(starts.flatMap(suffixesOf).map(keyOf));
  const suffixed = heads.size > 0 ? names.flatMap(suffixesOf).filter((name) => heads.has(keyOf(name))) : [];
  const taken = new Set<string>();
  const sequences = [...groupBy(suffixed, keyOf).values()].flatMap((group) => {
    const sequence = sequenceOf(group, { names: group, misfits: [], counterFor: () => counter });
    if (sequence === undefined) return [];
    const { values, pattern } = sequence;
    const [first, isDefault] = [Number(values[0]), /(?:^|\/)x$/.test(pattern.head)];
    // Words and language codes end in letters too, but they do not start at `aa`, or leave most letters out.
    if (values.length < 2 + first || !(isDefault || (first <= 1 && values.length > 3 * first && isOrderly(sequence))))
      return [];
    for (const { path } of group) taken.add(path);
    return { ...sequence, step: 1, isRough: false, first: 0n, isGuess: !isDefault && values.length === 2 };
  });
  return { sequences, free: taken.size > 0 ? names.filter(({ path }) => !taken.has(path)) : names };
}

function suffixesOf(name: ListedName): CountedName[] {
  const { path, text, family } = name;
  const ends = new Set([text.length, nameStart(text) + extensionStart(text.slice(nameStart(text)))]);
  return [...ends].flatMap((end) => {
    const suffix = path.slice(end - 2, end);
    return SUFFIX.test(suffix) && !family ? countedName(movedTo(name, end - 2), end, positionOf(suffix)) : [];
  });
}

function keyOf(name: CountedName): string {
  return `${name.path.slice(0, name.start)}\0${tailOf(name)}`;
}

function positionOf(suffix: string): number {
  return (suffix.charCodeAt(0) - CODE_OF_A) * LETTERS + suffix.charCodeAt(1) - CODE_OF_A;
}
