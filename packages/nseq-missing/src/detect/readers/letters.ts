import { extensionStart, splitPath, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { Listing } from '../../list/listing.js';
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
export function takeLetters(listing: Listing): { lettered: Sequence[]; rest: Listing } {
  const { groups, unnumbered, disk, settings } = listing;
  const mayStart = (ending: Path): boolean => FIRST_SUFFIX.test(ending);
  const isPossible =
    unnumbered.some(mayStart) ||
    groups.some(({ family, others }) => mayStart(family?.tail ?? '') || others.some(({ path }) => mayStart(path)));
  const paths = isPossible && !settings.isPlain && !settings.isDatesOnly ? listing.paths() : [];
  const lettered: Sequence[] = [];
  const members = new Set<Path>();
  const starts = paths.filter(mayStart);
  for (const endOf of [(path: Path) => path.length, stemEnd]) {
    const heads = new Set(starts.map((path) => path.slice(0, endOf(path) - 2)));
    const cut = paths.flatMap((path) => {
      const end = endOf(path);
      if (!SUFFIX.test(path.slice(end - 2, end)) || !heads.has(path.slice(0, end - 2)) || members.has(path)) return [];
      return { path, head: path.slice(0, end - 2), tail: path.slice(end), position: positionOf(path.slice(end - 2)) };
    });
    for (const group of groupBy(cut, ({ head, tail }) => `${head}\0${tail}`).values()) {
      const { head, tail } = group[0]!;
      const values = Float64Array.from(new Set(group.map(({ position }) => position))).sort();
      if (!looksSplit(values, splitPath(`${head}aa`).name === 'xaa')) continue;
      const firstMember = head + counter.write(BigInt(values[0]!)) + tail;
      lettered.push({
        firstMember,
        counter,
        values,
        pattern: textPattern(head, tail),
        expected: { first: 0n },
      });
      for (const { path } of group) members.add(path);
    }
  }
  if (members.size === 0) return { lettered, rest: listing };
  const rest = new Listing(disk, settings);
  for (const path of paths) if (!members.has(path)) rest.add(path);
  return { lettered, rest };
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
