// Splits the names of a column by the text after their counter. Texts that occur side by side, at the same positions,
// are sequences of their own. Texts that take turns, as titles do, are one sequence.
import { groupBy, once } from '@npaths/core/internal';
import type { Column, CountedName } from '../counters/counter.js';
import { largestGroup, sortedValues } from '../counters/values.js';
import { withPath } from '../list/names.js';
import { areFew, positionsOf, splitByType, stemOf, type FileType, type Names } from './file-types.js';
import { tailOf } from './pattern.js';
import { isOrderly, joinSplits, possibleGap, sequenceOf, type Sequence, type Split } from './sequence.js';

type KeyOf = (name: CountedName) => string;

const lastWord = once(() => new RegExp('[^\\p{L}\\p{N}][\\p{L}\\p{N}]+$', 'u'));
const NUMBER_AFTER_TIME = /[-_ (~]*\d+\)?/g;

/** `found` are the sequences that the column has already. */
export function splitByTail(names: Names, column: Column, found: readonly Sequence[]): Split {
  const folderEnd = ({ text, tailStart }: CountedName): number => text.indexOf('/', tailStart);
  const inFolders = column.names.filter((name) => folderEnd(name) >= 0 && !name.isUnfinished);
  if (inFolders.length === 0 && hasOneTail(names)) return splitType({ names }, column);
  const folderOf: KeyOf = (name) => `${name.path.slice(0, folderEnd(name))}/*`;
  const folders = [...groupBy(inFolders, folderOf)].map(([path, [name]]) => withPath(name!, path));
  const byContent = groupBy(names, (name) => (folderEnd(name) < 0 ? '' : shapeOf(name.text.slice(folderEnd(name)))));
  const entries = joinSplits(
    splitByType(folders.concat(byContent.get('') ?? [])).map((type) => splitType(type, column)),
  );
  const contents = joinSplits([...byContent].flatMap(([key, own]) => (key ? splitType({ names: own }, column) : [])));

  // The folders themselves are reported only if no files in them show the same gaps.
  const lengths = found.concat(contents.sequences).map((one) => (isOrderly(one) ? one.values.length : 0));
  const isShown = ({ pattern, values }: Sequence): boolean =>
    !pattern.tail.endsWith('/*') || lengths.every((length) => length < values.length);
  const free = entries.free.filter(({ path }) => !path.endsWith('/*'));
  return joinSplits([contents, { sequences: entries.sequences.filter(isShown), free }]);
}

function hasOneTail(names: Names): boolean {
  const tail = names[0] && tailOf(names[0]);
  return names.every((name) => tailOf(name) === tail);
}

function shapeOf(text: string): string {
  return text.replace(/[\d#]+/g, '0');
}

function splitType({ names, fillers, usual }: FileType, column: Column): Split {
  // Whatever number follows a time only tells apart the files of one moment.
  const exact: KeyOf = column.hasTime ? (name) => stemOf(name).replace(NUMBER_AFTER_TIME, '') : stemOf;
  const shape: KeyOf = (name) => (name.text.includes('#', name.tailStart) ? '#' : shapeOf(exact(name)));
  const ending: KeyOf = (name) => lastWord().exec(exact(name))?.[0] ?? '';
  const width: KeyOf = ({ path, start, end }) => `${path[start] === '0' || end - start > 2 ? end - start : 0}`;
  const isUniform = names.length < 2 || (hasOneTail(names) && !column.counterFor(names).hasMixedPadding);
  const keys = column.format ? [ending, shape, exact] : [ending, shape, exact, width];
  const groups = isUniform
    ? [names]
    : splitSideBySide(names, keys, 1 / 2).flatMap((own) => withoutStrays(own, [exact, shape]));

  const splits = groups.map((group): Split => {
    const own = group.some(({ position }) => position !== group[0]!.position) && sequenceOf(group, column, fillers);
    if (!own) return { sequences: [], free: group };
    const sequence = own.hasTitles ? withTitles(own, group, names, column) : own;
    const standIns = usual && group.includes(usual[0]!) ? findStandIns(sequence, usual, column) : [];
    return { sequences: [sequence, ...standIns], free: isOrderly(sequence) ? [] : group };
  });
  return joinSplits(splits);
}

/** By each key in turn, sets apart the groups that share positions with other names, and have over `minShare` of them all. */
function splitSideBySide(names: Names, [keyOf, ...keys]: readonly KeyOf[], minShare: number = 0): Names[] {
  const all = groupBy(names, ({ position }) => position);
  if (all.size === names.length || keyOf === undefined) return [names];
  const isApart = (group: Names): boolean => {
    const own = groupBy(group, ({ position }) => position);
    const shared = [...own].filter(([position, { length }]) => length < all.get(position)!.length).length;
    return own.size > Math.max(1, minShare * all.size) && shared * 4 >= own.size;
  };
  const groups = groupBy(groupBy(names, keyOf).values(), isApart);
  const rest = groups.has(false) ? [groups.get(false)!.flat()] : [];
  return rest.concat(groups.get(true) ?? []).flatMap((group) => splitSideBySide(group, keys));
}

/** Where most names have one text, a few with more text, or one with other text, fill no gap: `f3_old`, `ch43.5`. */
function withoutStrays(names: Names, [keyOf, ...keys]: readonly KeyOf[]): Names[] {
  if (keyOf === undefined) return [names];
  const [usual, members] = largestGroup(names, keyOf);
  const [taken, all, range] = [positionsOf(members), positionsOf(names), sortedValues(members)];
  if (taken.size * 2 <= all.size) return withoutStrays(names, keys);
  const within = [...all].filter((position) => position >= range[0]! && position <= range.at(-1)!).length;
  const isStray = ([key, own]: [string, Names]): boolean => {
    const isOdd = key.startsWith(usual) || key.endsWith(usual) || (keys.length > 0 && own.length === 1);
    return own.every(({ position }) => taken.has(position)) || (isOdd && areFew(within - taken.size, within));
  };
  const groups = groupBy(groupBy(names, keyOf), (group) => group[0] !== usual && isStray(group));
  return [groups.get(false)!.flatMap(([, own]) => own), ...(groups.get(true) ?? []).map(([, own]) => own)];
}

/** Any name that ends alike fills a position. */
function withTitles(sequence: Sequence, group: Names, names: Names, column: Column): Sequence {
  const { pattern, values, counter } = sequence;
  const ending = pattern.tail.slice(pattern.tail.lastIndexOf('*') + 1);
  const isWithin = ({ position }: CountedName): boolean => position >= values[0]! && position <= values.at(-1)!;
  const fillers = names.filter((name) => name.path.endsWith(ending) && isWithin(name));
  const filled = fillers.length > group.length ? sequenceOf(group, column, fillers)! : sequence;
  // A number that many titles share may only name their chapter, and 10, 20 and 30 may be priorities.
  const isGuess = !counter.timeAt && !column.step && (group.length >= 1.5 * values.length || filled.step > 1);
  return isGuess ? { ...filled, isGuess } : filled;
}

/** The inner positions that have no file of the usual type. */
function findStandIns({ values }: Sequence, usual: Names, column: Column): Sequence[] {
  const own = sequenceOf(usual, column);
  const taken = new Set<number | bigint>(own?.values);
  const inner = own ? [...values].filter((value) => value > own.values[0]! && value < own.values.at(-1)!) : [];
  return inner.flatMap((value) => (taken.has(value) ? [] : possibleGap(own!, BigInt(value), BigInt(value))));
}
