import { groupBy } from '@npaths/core/internal/system';
import type { Member } from '../../sequence/counter.js';
import { numberColumn } from '../readers/number.js';
import { missingIn } from './choose.js';
import { isEachOnce, runOf, type Run } from './run.js';

/** A number after a time of day may count through the list, through each day, or within a burst. */
export function countersAfterTimes(members: readonly Member[]): Run[] {
  const cursors: Member[] = [];
  for (const member of members) {
    const offset = member.text.slice(member.timeEnd).search(/\d/);
    if (offset > 0) cursors.push({ ...member, start: member.timeEnd + offset });
  }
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
