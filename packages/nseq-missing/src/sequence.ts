import { Padding, padNumber } from '@npaths/core/internal/numbers';
import type { Path, Spelled } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { formatDate, parseDate, type Unit } from './calendar.js';
import type { Counted } from './choose-counter.js';
import { countableLength } from './countable.js';
import type { Reading } from './tokens.js';

export interface Sequence {
  readonly firstMember: Spelled;
  /** The text around the counter, folder included, with `*` where the members differ. */
  readonly head: Path;
  readonly tail: Path;
  readonly unit: Unit;
  /** Ascending, perhaps with repeats. Plain numbers where they are exact, as they sort much faster. */
  readonly values: Float64Array | bigint[];
  readonly hasMixedPadding: boolean;
  /** Whether another reading of the names was possible. */
  readonly isGuess: boolean;
  write(value: bigint): string;
}

const MAX_EXACT_DIGITS = 15;

const WORD_END = /[\p{L}\p{N}]+$/u;
const WORD_START = /^[\p{L}\p{N}]+/u;

export function buildSequence(dir: Path, members: readonly Counted[], reading: Reading, hasRivals: boolean): Sequence {
  const dates = reading === 'number' ? [] : members.map(({ digits }) => parseDate(digits));
  const date = dates.every((one) => one?.unit === dates[0]?.unit) ? dates[0] : undefined;
  const padding = new Padding();
  if (date === undefined) for (const { digits } of members) padding.add(digits);
  const isExact = members.every(({ digits }) => digits.length <= MAX_EXACT_DIGITS);
  const unsorted = members.map(({ digits }, index) =>
    date ? dates[index]!.value : isExact ? Number(digits) : BigInt(digits),
  );
  const first =
    members[unsorted.reduce<number>((lowest, value, index) => (value < unsorted[lowest]! ? index : lowest), 0)]!;
  const head = commonText(members.map((member) => member.head));
  const tail = commonTail(members);
  const { width } = padding;
  return {
    firstMember: { dir, name: first.head + first.digits + first.tail },
    head: dir + head,
    tail,
    unit: date?.unit ?? 'number',
    values: isExact
      ? Float64Array.from(unsorted as number[]).sort()
      : (unsorted as bigint[]).sort((one, other) => (one < other ? -1 : 1)),
    hasMixedPadding: padding.isMixed,
    isGuess: hasRivals || (tail.includes('*') && !first.tail.includes('*')),
    write: (value) => (date ? formatDate({ ...date, value: Number(value) }) : padNumber(value, width)),
  };
}

/** Times that differ are one `*`, and the extension is written in its commonest case. */
function commonTail(members: readonly Counted[]): Path {
  const hasOneTime = members.every(({ time }) => time === members[0]!.time);
  const pieces = members.map(({ head, digits, tail, time }) => {
    const cut = Math.max(0, countableLength(head + digits + tail) - head.length - digits.length);
    const text = tail.slice(0, cut);
    return {
      text: time === undefined || hasOneTime ? text : time.replace(/\d.*/s, '*') + text.slice(time.length),
      extension: tail.slice(cut),
    };
  });
  const spellings = [...groupBy(pieces, ({ extension }) => extension).values()].sort(
    (one, other) => other.length - one.length,
  );
  const { extension } = spellings[0]![0]!;
  const isOneExtension = spellings.every(([piece]) => piece!.extension.toLowerCase() === extension.toLowerCase());
  const tails = pieces.map(({ text, extension: own }) => text + (isOneExtension ? '' : own));
  return (commonText(tails) + (isOneExtension ? extension : '')).replace(/\*+/g, '*');
}

/** What all texts share at their start and end, in whole words, with `*` between. */
function commonText(texts: readonly string[]): string {
  const first = texts[0]!;
  if (texts.every((text) => text === first)) return first;
  let start = first;
  for (const text of texts) while (!text.startsWith(start)) start = [...start].slice(0, -1).join('');
  start = start.replace(WORD_END, '');
  let end = first.slice(start.length);
  for (const text of texts)
    while (!text.endsWith(end) || text.length - end.length < start.length) end = [...end].slice(1).join('');
  return `${start}*${end.replace(WORD_START, '')}`;
}
