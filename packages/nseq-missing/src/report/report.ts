import { DAY_MS } from '@npaths/kit/numbers';
import { gapsOn, sizeOf, type Gap, type Gaps, type Grid } from '../sequence/gaps.js';
import { gridOf, hasWeekdays } from '../sequence/range.js';
import { UNIT_MS } from '../sequence/calendar.js';
import type { Counter } from '../sequence/counter.js';
import type { Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';
import { weekdayAt, type Weekdays } from '../sequence/weekdays.js';

export interface Report extends Grid, Gaps {
  readonly sequence: Sequence;
  readonly missingCount: bigint;
}

export function reportOn(sequence: Sequence, settings: Settings): Report {
  const { values, counter } = sequence;
  const { days } = settings;
  const grid = gridOf(sequence, settings);
  const found = gapsOn(values, grid);
  const gaps =
    days && hasWeekdays(counter) ? found.gaps.flatMap((gap) => onDays(gap, grid.step, counter, days)) : found.gaps;
  const missingCount = gaps.reduce((sum, gap) => sum + sizeOf(gap, grid.step), 0n);
  return { ...grid, ...found, sequence, gaps, missingCount };
}

/** The parts of a gap that fall on these weekdays. */
export function onDays(gap: Gap, step: bigint, counter: Counter, days: Weekdays): Gap[] {
  const stepMs = Number(step) * UNIT_MS[counter.unit]!;
  const parts: Gap[] = [];
  for (let from = gap.from; from <= gap.to;) {
    const time = counter.timeAt!(from);
    const untilMidnight = (Math.floor(time / DAY_MS) + 1) * DAY_MS - time;
    const next = from + step * BigInt(Math.ceil(untilMidnight / stepMs));
    const to = next > gap.to ? gap.to : next - step;
    if (days.has(weekdayAt(time)))
      parts.push({ from: parts.at(-1)?.to === from - step ? parts.pop()!.from : from, to });
    from = next;
  }
  return parts;
}
