import { extensionStart, splitPath, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { textPattern } from '../../sequence/pattern.js';
import type { Sequence } from '../../sequence/sequence.js';
import type { Counter } from '../../sequence/counter.js';

const LETTERS = 26;
const CODE_OF_A = 0x61;
const SUFFIX = /[a-z]{2}$/;
const FIRST_SUFFIX = /(?:a[ab]|(?:^|\/)xa[a-z])(?:\.[^/]*)?$/;

const counter: Counter = {
  unit: 'letters',
  write: (position) =>
    String.fromCharCode(CODE_OF_A + Math.floor(Number(position) / LETTERS), CODE_OF_A + (Number(position) % LETTERS)),
  bound: (text) => (/^[a-z]{2}$/.test(text) ? BigInt(positionOf(text)) : undefined),
  repeats: () => [],
};

/** The suffixes of `split`: xaa, xab, and so on, at the end of a name or before its extension. */
export function findLetterSequences(paths: readonly Path[]): { sequences: Sequence[]; members: Set<Path> } {
  const sequences: Sequence[] = [];
  const members = new Set<Path>();
  for (const endOf of [(path: Path) => path.length, stemEnd]) {
    const cut = paths.flatMap((path) => {
      const end = endOf(path);
      if (members.has(path) || !SUFFIX.test(path.slice(0, end))) return [];
      return { path, head: path.slice(0, end - 2), tail: path.slice(end), position: positionOf(path.slice(end - 2)) };
    });
    for (const group of groupBy(cut, ({ head, tail }) => `${head}\0${tail}`).values()) {
      const { head, tail } = group[0]!;
      const values = Float64Array.from(new Set(group.map(({ position }) => position))).sort();
      if (!looksSplit(values, splitPath(`${head}aa`).name === 'xaa')) continue;
      const firstMember = head + counter.write(BigInt(values[0]!)) + tail;
      sequences.push({
        firstMember,
        counter,
        values,
        pattern: textPattern(head, tail),
        expected: { first: 0n },
        notes: [],
      });
      for (const { path } of group) members.add(path);
    }
  }
  return { sequences, members };
}

/** Whether a path that ends like this could be the first or second part. Most lists have none. */
export function mayStartLetters(ending: Path): boolean {
  return FIRST_SUFFIX.test(ending);
}

/** Words and language codes end in letters too, but they do not start at `aa` and leave few out. */
function looksSplit(values: Float64Array, hasDefaultPrefix: boolean): boolean {
  const [first, last] = [values[0]!, values.at(-1)!];
  if (hasDefaultPrefix) return values.length >= 2 + first && last < 10 * values.length;
  return first <= 1 && values.length >= 3 + first && last < 2 * values.length;
}

function positionOf(suffix: string): number {
  return (suffix.charCodeAt(0) - CODE_OF_A) * LETTERS + suffix.charCodeAt(1) - CODE_OF_A;
}

function stemEnd(path: Path): number {
  const { dir, name } = splitPath(path);
  return dir.length + extensionStart(name);
}
