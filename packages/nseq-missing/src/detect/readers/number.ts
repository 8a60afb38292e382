import { Padding, padNumber } from '@npaths/kit/numbers';
import {
  matchAt,
  memberAt,
  readAll,
  type Column,
  type Counter,
  type Cursor,
  type Member,
} from '../../sequence/counter.js';

const NUMBER = /-?\d+/y;
const SECOND_EPISODE = /(?:[-&+]|[-&+.]?e)(\d\d)(?!\d)/iy;
const MAX_EXACT_DIGITS = 15;

/** Plain numbers of any length, padded or not. */
export function numberColumn(cursors: readonly Cursor[]): Column | undefined {
  const members = readAll(cursors, readNumber);
  return members && { members, evidence: 'plain', counterFor: (own) => numberCounter(paddingOf(own)) };
}

export function readNumber(cursor: Cursor): Member | undefined {
  const digits = matchAt(NUMBER, cursor.text, cursor.start)?.[0];
  if (digits === undefined) return undefined;
  const isExact = digits.length <= MAX_EXACT_DIGITS || Number.isSafeInteger(Number(digits));
  return memberAt(cursor, cursor.start + digits.length, isExact ? Number(digits) + 0 : BigInt(digits));
}

/** A file of two episodes, `E03E04` or `1x03-04`, is both. */
export function withSecondEpisodes(members: readonly Member[]): readonly Member[] {
  const { text, start } = members[0]!;
  if (!/(?:\de|\dx|\bep?|episode) ?$/i.test(text.slice(0, start))) return members;
  return members.flatMap((member) => {
    const next = Number(matchAt(SECOND_EPISODE, member.text, member.end)?.[1]);
    return next === Number(member.position) + 1 ? [member, { ...member, position: next }] : member;
  });
}

export function numberCounter({ width, isMixed }: Padding): Counter {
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
    note: isMixed ? 'the padding is mixed; missing names get the commonest width' : undefined,
  };
}

function paddingOf(members: readonly Member[]): Padding {
  const padding = new Padding();
  for (const { path, start, end } of members) padding.add(path.slice(start, end));
  return padding;
}
