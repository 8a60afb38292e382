import { DAY_MS, layoutOf, SHORTEST_MONTH } from '@npaths/kit/numbers';
import { scaleOf, type Scale } from '../../sequence/calendar.js';
import type { Column } from '../../sequence/counter.js';
import { dateCounter } from './date.js';

const MIN_MONTHS = 3;

/** Days that are all the same day of their month, or all its last, are counted in months. */
export function monthlyColumn(days: Column): Column | undefined {
  const months = scaleOf('month');
  const dayOfMonth = new Date(Number(days.members[0]!.position) * DAY_MS).getUTCDate();
  const lastDay = (month: number): number => months.timeAt(month + 1) - DAY_MS;
  const sameDay = (month: number): number => Math.min(lastDay(month), months.timeAt(month) + (dayOfMonth - 1) * DAY_MS);
  const timeAt = (dayOfMonth < SHORTEST_MONTH ? [sameDay] : [lastDay, sameDay]).find((dayIn) =>
    days.members.every(
      ({ position }) => dayIn(months.positionAt(Number(position) * DAY_MS)) === Number(position) * DAY_MS,
    ),
  );
  if (timeAt === undefined || new Set(days.members.map(({ position }) => position)).size < MIN_MONTHS) return undefined;
  const scale: Scale = { ...months, timeAt };
  return {
    ...days,
    members: days.members.map((member) => ({
      ...member,
      position: months.positionAt(Number(member.position) * DAY_MS),
    })),
    counterFor: (own) => ({
      ...dateCounter(layoutOf(days.format!), scale, own),
      membersForAnyStride: MIN_MONTHS,
      note: 'counted in months, as all fall on one day of the month; --step 1 counts days',
    }),
  };
}
