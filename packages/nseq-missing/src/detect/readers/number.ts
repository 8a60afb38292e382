import { matchAt, Padding, padNumber } from '@npaths/kit/numbers';
import { digitsEnd } from '../../list/cursor.js';
import { memberAt, readAll, type Column, type Counter, type Cursor, type Member } from '../../sequence/counter.js';

const SECOND_EPISODE = /(?:[-&+]|[-&+.]?e)(\d\d)(?!\d)/iy;

/** Plain numbers of any length, padded or not. */
export function numberColumn(cursors: readonly Cursor[]): Column | undefined {
  const members = readAll(cursors, readNumber);
  return members && { members, evidence: 'plain', counterFor: (own) => numberCounter(paddingOf(own)) };
}

export function readNumber(cursor: Cursor): Member | undefined {
  const { text, start } = cursor;
  const from = text[start] === '-' ? start + 1 : start;
  const end = digitsEnd(text, from);
  if (end === from) return undefined;
  const value = Number(text.slice(start, end)) + 0;
  return memberAt(cursor, end, Number.isSafeInteger(value) ? value : BigInt(text.slice(start, end)));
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
    note: isMixed ? 'the padding is mixed; missing names get the commonest width' : undefined,
  };
}

function paddingOf(members: readonly Member[]): Padding {
  const padding = new Padding();
  for (const { path, start, end } of members)
    padding.addWidth(end - start, path[path[start] === '-' ? start + 1 : start] === '0' && end - start > 1);
  return padding;
}
