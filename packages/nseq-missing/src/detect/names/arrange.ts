import { groupBy } from '@npaths/core/internal/system';
import type { Column, Cursor, Member } from '../../sequence/counter.js';
import type { Settings } from '../../settings.js';
import { betterCounter, countersAfterTimes } from './after-time.js';
import { cheapest, costOf, isCheap, missingIn } from './choose.js';
import { isEachOnce, joinReadings, runOf, type Reading, type Run } from './run.js';
import { linkSiblings, type Sibling } from './siblings.js';
import { byEnding, byTail, soleLabel, withoutCopies, withoutStrays } from './tails.js';

type ReadRest = (rest: readonly Cursor[]) => Reading;

// A later number is the counter unless it leaves far more gaps than this one.
const EARLIER_COUNTER_HANDICAP = 0.5;
const MANY_IDS = 1000;

/** Sorts the members of a column into runs. */
export function arrange(column: Column, readRest: ReadRest, settings: Settings): Reading {
  const members = withoutCopies(column.members);
  const whole = runOf(members, column);
  if (members.length > 1 && isEachOnce(whole))
    return { runs: [betterCounter(whole) ?? withoutStrays(whole)], left: [] };
  const counted = column.hasTime ? countersAfterTimes(members) : [];
  if (counted[0]?.members.length === members.length) return { runs: counted, left: [] };
  return joinReadings([arrangeRepeats(whole, readRest, settings), { runs: counted, left: [] }]);
}

/** Where positions repeat, a later number or the text after this one tells the names apart. */
function arrangeRepeats(whole: Run, readRest: ReadRest, settings: Settings): Reading {
  const { members, column } = whole;
  const alone = { runs: [whole], left: [] };
  if (column.hasTime && whole.values.length === 1) return alone;
  // Times tell no runs apart, so with one text after them there is no other reading.
  const label = column.hasTime ? soleLabel(members) : undefined;
  if (label !== undefined) return { runs: [{ ...whole, label }], left: [] };
  // Of very many IDs, a few are equal by chance.
  if (whole.values.length >= Math.max(MANY_IDS, 0.9 * members.length) && costOf(alone) > members.length) return alone;

  const siblings = [...groupBy(members, ({ path, start, end }) => path.slice(start, end)).values()].map(
    (group): Sibling => {
      if (group.length === 1 || column.hasTime) return { members: group, runs: [], left: group };
      const { runs, left } = readRest(group.map(({ path, text, end }) => ({ path, text, start: end })));
      const leftPaths = new Set(left.map(({ path }) => path));
      return { members: group, runs, left: left.length > 0 ? group.filter(({ path }) => leftPaths.has(path)) : [] };
    },
  );
  if (whole.values.length === 1) return joinReadings(siblings);

  const innerRuns = siblings.flatMap(({ runs }) => runs);
  // Parts such as V17.1 and V17.2 are a sequence within the sequence.
  const parts = siblings.flatMap(({ members: [outer], runs }) => runs.filter((run) => isPart(run, outer!)));
  const linked = settings.isPlain ? joinReadings(siblings) : linkSiblings(siblings, column);
  const nested = joinReadings([{ runs: linked.runs, left: [] }, byTail(linked.left as Member[], column)]);
  const explainsMost = ({ left }: Reading): boolean => left.length * 2 < members.length;
  if (isCheap(nested, members.length) && explainsMost(nested)) return nested;

  const handicap =
    EARLIER_COUNTER_HANDICAP * innerRuns.reduce((sum, run) => sum + (run.inner ? 0 : run.members.length), 0);
  const tailed = innerRuns.length > 0 ? [{ ...byTail(members, column), handicap }] : [];
  const titled = [byEnding(members, column), alone].map((reading) => ({ ...reading, handicap: handicap / 4 }));
  const close = cheapest([nested, ...tailed, ...titled], members.length);
  // A reading that leaves names out is no better than one that is close and checks them.
  const best = close.find(explainsMost) ?? close[0]!;
  if (best === nested || !explainsMost(best)) return best;
  if (best === tailed[0] && !whole.counter.timeAt)
    for (const run of best.runs) run.note ??= 'took the number in brackets as the counter; --match picks another';
  for (const part of parts) part.expected = undefined;
  return { runs: [...best.runs.map(withoutStrays), ...parts], left: best.left };
}

function isPart(run: Run, { end, timeEnd }: Member): boolean {
  return !run.inner && timeEnd === end && run.members[0]!.start === end + 1 && missingIn(run) < run.values.length;
}
