// Where names have two counters, as seasons and episodes do, each inner sequence shows what its siblings should hold.
import { groupBy } from '@npaths/core/internal';
import type { Column, CountedName } from '../counters/counter.js';
import { numberColumn } from '../counters/numbers.js';
import { commonStep, largestGroup } from '../counters/values.js';
import { movedTo, withoutCompression, withPath } from '../list/names.js';
import type { Settings } from '../settings.js';
import { isMedia } from './file-types.js';
import { commonText, EXTENSION, textPattern } from './pattern.js';
import { highestOf, isOrderly, lowestOf, possibleGap, sequenceOf, type Sequence } from './sequence.js';

/** The names that share one value of the outer counter. `outer` is one of them. */
export interface Sibling {
  readonly outer: CountedName;
  readonly sequences: readonly Sequence[];
  readonly free: readonly CountedName[];
}

interface Comparison {
  readonly inner: Sequence[];
  readonly outer: Sequence[];
  readonly free: readonly CountedName[];
  /** The free names, and one for each inner sequence that few siblings have. */
  readonly loose: readonly CountedName[];
  /** Whether most siblings hold sequences. */
  readonly isNested: boolean;
}

interface Inner {
  readonly outer: CountedName;
  sequence: Sequence;
  /** The name, if the sequence is only that. */
  readonly lone?: CountedName;
}

export function compareSiblings(siblings: readonly Sibling[], column: Column, settings: Settings): Comparison {
  const all = siblings.flatMap(({ outer, sequences }) => sequences.map((sequence): Inner => ({ outer, sequence })));
  const orderly = all.filter(({ sequence }) => sequence.values.length > 0 && isOrderly(sequence));
  const free = new Set(siblings.flatMap((sibling) => sibling.free));
  const [outer, firsts]: [Sequence[], CountedName[]] = [[], []];
  const kinds = byTextBetween(settings.isPlain || column.hasTime ? [] : orderly);
  const usual = new Map([...kinds].filter(([, kind]) => kind.length * 3 >= siblings.length));
  const lones = usual.size > 0 ? findLone(siblings, usual) : undefined;
  for (const [between, kind] of kinds) {
    const owners = new Set(kind.map((one) => one.outer));
    const lone = lones?.get(between)?.filter((one) => !owners.has(one.outer)) ?? [];
    const byTail = groupBy(kind, ({ sequence }) => tailKey(sequence));
    for (const one of lone) {
      const same = byTail.get(tailKey(one.sequence)) ?? byTail.get(tailKey({ ...one.sequence, hasTitles: true }));
      if (same && free.delete(one.lone!)) for (const list of [same, all]) list.push(one);
    }
    for (const same of usual.has(between) ? byTail.values() : [])
      outer.push(...shareEnds(same, between, column, settings));
    if (kind[0]!.sequence.contentsAt) continue;
    if (owners.size > 1 && owners.size * 2 >= siblings.length)
      outer.push(outerSequence(kind.concat(lone), [...byTail.values()], column));
    else for (const one of kind) firsts.push(withPath(one.outer, one.sequence.firstPath));
  }
  const isNested = new Set(orderly.map((one) => one.outer)).size * 2 >= siblings.length;
  const loose = outer.some(({ contentsAt }) => contentsAt) ? [...free] : firsts.concat([...free]);
  return { inner: all.map(({ sequence }) => sequence), outer, free: [...free], loose, isNested };
}

/** Groups by the type of file and the text between the two counters, which may repeat the outer one, as in `s1/S01E`. */
function byTextBetween(inners: readonly Inner[]): Map<string, Inner[]> {
  const textOf = ({ outer, sequence: { pattern } }: Inner): string =>
    keyOf(pattern.head.slice(outer.tailStart), pattern.tail);
  const exact = groupBy(inners, textOf);
  const isShared = (text: string): boolean => exact.get(text)!.at(-1)!.outer !== exact.get(text)![0]!.outer;
  return groupBy(inners, (one) => (isShared(textOf(one)) ? textOf(one) : withoutRepeats(textOf(one), one.outer)));
}

function keyOf(between: string, tail: string): string {
  const type = EXTENSION.exec(withoutCompression(tail))?.[0].toLowerCase() ?? '';
  return `${between}\n${isMedia(type) ? 'media' : type}`;
}

function withoutRepeats(between: string, { text, start, end }: CountedName): string {
  const own = Number(text.slice(start, end).replace(/\D/g, ''));
  return between.replace(/\d+/g, (digits) => (Number(digits) === own ? '\0' : digits));
}

function tailKey({ pattern: { tail }, hasTitles, counter }: Sequence): string {
  return `${counter.unit} ${hasTitles || tail.includes('*') ? EXTENSION.exec(tail)?.[0] : `=${tail}`}`.toLowerCase();
}

/** Free names that have a number where their siblings have the inner counter, each as a sequence of one. */
function findLone(siblings: readonly Sibling[], kinds: ReadonlyMap<string, Inner[]>): Map<string, Inner[]> {
  const read = (outer: CountedName, lone: CountedName, start: number): (Inner & { between: string })[] => {
    const text = keyOf(lone.path.slice(lone.tailStart, start), lone.path.slice(start));
    const between = kinds.has(text) ? text : withoutRepeats(text, outer);
    const { counter, step } = kinds.get(between)?.[0]!.sequence ?? {};
    const column = counter?.unit === 'number' && start > lone.tailStart && numberColumn([movedTo(lone, start)]);
    const own = column && sequenceOf(column.names, column);
    return own ? [{ between, outer, lone, sequence: { ...own, counter, step: step! } }] : [];
  };
  const found = siblings.flatMap(({ outer, free }) =>
    free.flatMap((lone) => [...lone.text.matchAll(/\d+/g)].flatMap(({ index }) => read(outer, lone, index))),
  );
  return groupBy(found, ({ between }) => between);
}

/** Gives each sequence the ends that its siblings agree on. Returns the gaps on which they agree too little. */
function shareEnds(kind: Inner[], between: string, column: Column, settings: Settings): Sequence[] {
  kind.sort((one, other) => Number(one.outer.position) - Number(other.outer.position));
  const inOrder = kind.map(({ sequence }) => sequence);
  const longestFirst = inOrder.toSorted((one, other) => other.values.length - one.values.length);
  const [first, starters] = largestGroup(longestFirst, lowestOf);
  const [last, enders] = largestGroup(longestFirst, highestOf);
  const { counter, step } = enders[0]!;
  const isVersion = /^(?:\.\d+)*\.\n/.test(between) && counter.write(1n) === '1';
  // Folders, days and versions differ in what they hold, so one that is short may well be complete.
  const areAlike = !isVersion && !between.includes('/') && column.format === undefined;
  const isUsualFirst = starters.length * 2 > kind.length || (starters.length * 2 === kind.length && first === 1n);
  const hasFirst = isUsualFirst && !isVersion && (areAlike || first <= 1n);
  const hasLast = areAlike && enders.length > 1 && enders.length === kind.length - 1;
  return inOrder.flatMap((sequence, at) => {
    const [low, high] = [lowestOf(sequence), highestOf(sequence)];
    const isLate = low > first && low <= last && !settings.first;
    const isShort = high < last && high >= first && !settings.last;
    if (isLate && hasFirst) kind[at]!.sequence = { ...kind[at]!.sequence, first, step };
    if (isShort && hasLast) kind[at]!.sequence = { ...kind[at]!.sequence, last, step };
    const liesAmong = (most: readonly Sequence[], endOf: typeof lowestOf): boolean =>
      most.length * 2 > kind.length &&
      [at - 1, at + 1].every((near) => inOrder[near] && endOf(inOrder[near]) === endOf(most[0]!));
    const model = { ...sequence, step };
    return [
      ...(isLate && !hasFirst && liesAmong(starters, lowestOf) ? [possibleGap(model, first, low - BigInt(step))] : []),
      ...(isShort && !hasLast && liesAmong(enders, highestOf) ? [possibleGap(model, high + BigInt(step), last)] : []),
    ];
  });
}

/** The outer counter. A position that it lacks should hold the range that all siblings have. */
function outerSequence(inners: readonly Inner[], kinds: readonly Inner[][], column: Column): Sequence {
  const names = inners.map(({ outer, sequence }) => withPath(outer, `${sequence.pattern.head}*`));
  const outer = sequenceOf(names, column)!;
  const siblingCount = new Set(kinds.flat().map((one) => one.outer)).size;
  const shared = kinds.flatMap((kind) => {
    const sequences = kind.map(({ sequence }) => sequence);
    const first = sequences.map(lowestOf).reduce((one, other) => (other > one ? other : one));
    const last = sequences.map(highestOf).reduce((one, other) => (other < one ? other : one));
    const tail = commonText(sequences.map(({ pattern }) => pattern.tail));
    return kind.length >= siblingCount && first <= last ? { ...sequences[0]!, values: [], first, last, tail } : [];
  });
  const contentsAt = (position: bigint): Sequence[] => {
    const head = outer.pattern.pathAt(position, outer.counter.write(position)).slice(0, -1);
    return shared.map((one) => ({ ...one, firstPath: head + one.tail, pattern: textPattern(head, one.tail) }));
  };
  // Versions 1, 3 and 5 may be all that there are.
  const isGuess = outer.isGuess === true || commonStep(outer.values) > outer.step;
  return { ...outer, isGuess, isOuter: true, hasTitles: false, contentsAt };
}
