import { groupBy } from '@npaths/core/internal/system';
import { digitsEnd } from '../../list/cursor.js';
import type { Member } from '../../sequence/counter.js';
import { sampleOf } from '../../sequence/values.js';
import { numberColumn, readNumber } from '../readers/number.js';
import { missingIn } from './choose.js';
import { isEachOnce, runOf, type Run } from './run.js';

const UNIX_TIME = /^1\d{9}(?:\d{3})?$/;

/** The counter after times that are all different, if it tells more than the times do. */
export function betterCounter(times: Run): Run | undefined {
  const { members, column, values } = times;
  const { text, start, end } = members[0]!;
  if (!column.hasTime && column.evidence !== 'even' && !UNIX_TIME.test(text.slice(start, end))) return undefined;
  const inTimeOrder = sampleOf(members).toSorted((one, other) => Number(one.position) - Number(other.position));
  if (![...laterNumbers(inTimeOrder)].some(isRising)) return undefined;
  const [counted] = countersAfterTimes(members);
  if (counted?.members.length !== members.length) return undefined;
  const [own, ofTimes] = [missingIn(counted), missingIn(times)];
  // A counter with no gap does not explain a pause in times that are otherwise even.
  return (own > 0 ? ofTimes === 0 || own < ofTimes : ofTimes > values.length) ? counted : undefined;
}

/** A number after a time of day may count through the list, through each day, or within a burst. */
export function countersAfterTimes(members: readonly Member[]): Run[] {
  for (const cursors of laterNumbers(members)) {
    const counted = countersAt(cursors);
    if (counted.length > 0) return counted;
  }
  return [];
}

/** The first number after the time, and then the second, as that of a lens or a channel may stand before the counter. */
function* laterNumbers(members: readonly Member[]): Generator<Member[]> {
  const first = nextNumbers(members, ({ timeEnd }) => timeEnd);
  yield first;
  yield nextNumbers(first, ({ text, start }) => digitsEnd(text, start));
}

/** It may start again once, as a camera's does. */
function isRising(cursors: readonly Member[]): boolean {
  const values = cursors.map((cursor) => readNumber(cursor)!.position);
  return values.length > 1 && values.filter((value, at) => value <= values[at - 1]!).length <= 1;
}

function nextNumbers(members: readonly Member[], from: (member: Member) => number): Member[] {
  const cursors: Member[] = [];
  for (const member of members) {
    const offset = member.text.slice(from(member)).search(/\d/);
    if (offset > 0) cursors.push({ ...member, start: from(member) + offset });
  }
  return cursors;
}

function countersAt(cursors: readonly Member[]): Run[] {
  for (const endOf of [() => 0, ({ end }: Member) => end, ({ timeEnd }: Member) => timeEnd]) {
    const groups = groupBy(
      cursors,
      (one) => `${one.path.slice(0, endOf(one))}/${one.path.slice(one.timeEnd, one.start)}`,
    );
    // Two numbers with no padding are as often two cameras, or two versions.
    const long = [...groups.values()].filter(
      (group) => group.length > (group[0]!.text[group[0]!.start] === '0' ? 1 : 2),
    );
    const runs = long.map((group) => numberColumn(group)!).map((column) => runOf(column.members, column));
    const counted = runs.every(isEachOnce) ? runs.filter((run) => missingIn(run) <= run.values.length) : [];
    if (counted.length > 0) return counted;
  }
  return [];
}
