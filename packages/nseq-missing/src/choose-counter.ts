import { cutAround, sequenceKey, type NumberedName } from '@npaths/core/internal/numbers';
import { groupBy } from '@npaths/core/internal/system';
import { countableLength } from './countable.js';
import type { Member } from './tokens.js';

/** A name cut around its counter. `time` is the part of `tail` that is a time of day. */
export interface Counted extends NumberedName {
  readonly time?: string;
}

export interface Choice {
  readonly sequences: Counted[][];
  readonly strays: Member[];
}

// Beyond this many numbers in a name, it is a hash or the like.
const MAX_DEPTH = 16;

/** Sorts names that share their folder, extension and start into sequences. */
export function chooseCounters(members: readonly Member[]): Choice {
  const sequences: Counted[][] = [];
  let left = byLeadingText(members, 0, sequences);
  const strays: Member[] = [];
  for (let fromEnd = 1; left.length > 0; fromEnd++) {
    for (const member of left) if (member.tokens.length < fromEnd) strays.push(member);
    left = bySurroundingText(
      left.filter(({ tokens }) => tokens.length >= fromEnd),
      fromEnd,
      sequences,
    );
  }
  return { sequences, strays };
}

export function cutAt({ name, tokens }: Member, index: number): Counted {
  const { start, end, timeEnd } = tokens.at(index)!;
  return { ...cutAround(name, start, end), time: timeEnd === undefined ? undefined : name.slice(end, timeEnd) };
}

/** A number that is different in each of the names that agree up to it is the counter. Returns the names left over. */
function byLeadingText(members: readonly Member[], index: number, sequences: Counted[][]): Member[] {
  const left = members.filter(({ tokens }) => index >= Math.min(tokens.length, MAX_DEPTH));
  const candidates = members.filter(({ tokens }) => index < Math.min(tokens.length, MAX_DEPTH));
  for (const group of groupBy(
    candidates,
    ({ name, tokens }) => `${tokens[index]!.kind}/${name.slice(0, tokens[index]!.start)}`,
  ).values()) {
    const counted = group.map((member) => cutAt(member, index));
    if (group.length > 1 && countValues(counted) === group.length) {
      sequences.push(counted);
      continue;
    }
    const rest = group.length > 1 ? byLeadingText(group, index + 1, sequences) : group;
    if (isTitled(rest.map((member) => cutAt(member, index)))) sequences.push(counted);
    else for (const member of rest) left.push(member);
  }
  return left;
}

/** An album with one track twice: the numbers repeat, but most names have a title of their own. */
function isTitled(counted: readonly Counted[]): boolean {
  const titles = groupBy(counted, ({ tail }) => tail.replace(/\d+/g, '').toLowerCase());
  const uniqueCount = [...titles.values()].filter(({ length }) => length === 1).length;
  return countValues(counted) > 1 && uniqueCount > counted.length / 2;
}

function bySurroundingText(members: readonly Member[], fromEnd: number, sequences: Counted[][]): Member[] {
  const keyOf = (member: Member): string => {
    const { head, digits, tail, time } = cutAt(member, -fromEnd);
    // The extension is the same for all, but for its case.
    const inStem = tail.slice(0, Math.max(0, countableLength(member.name) - head.length - digits.length));
    const text = time === undefined ? inStem : `\0${inStem.slice(time.length).replace(/[-_ (~]*\d+\)?/g, '')}`;
    return member.tokens.at(-fromEnd)!.kind + sequenceKey({ head, digits, tail: text });
  };
  const left: Member[] = [];
  for (const group of groupBy(members, keyOf).values()) {
    if (group.length > 1) sequences.push(group.map((member) => cutAt(member, -fromEnd)));
    else left.push(group[0]!);
  }
  return left;
}

function countValues(counted: readonly Counted[]): number {
  return new Set(counted.map(({ digits }) => digits.replace(/^(-?)0+(?=\d)/, '$1'))).size;
}
