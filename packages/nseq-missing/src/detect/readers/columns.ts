import { DAY_MS, guessDateFormats, layoutOf, type DateLayout } from '@npaths/kit/numbers';
import type { Settings } from '../../settings.js';
import { isTimeOfDay } from '../../sequence/calendar.js';
import type { Column, Cursor } from '../../sequence/counter.js';
import { dateColumn } from './date.js';
import { monthlyColumn } from './monthly.js';
import { sundayWeekColumn } from './sunday-weeks.js';
import { timeColumn, timePartsAfter, withAnyStride, withTimesSkipped } from './time.js';

const TIME_CODE = /^%[-_0]?[HkIlMS]$/;
const DATE_CODE = /^%[-_0]?[^HkIlMSLpPz%]$/;

/** Every calendar that can read all of these places, the likeliest first. */
export function calendarColumns(cursors: readonly Cursor[], settings: Settings): Column[] {
  if (settings.isPlain) return [];
  if (settings.layout) return givenColumns(cursors, settings.layout, settings);
  const { text, start } = cursors[0]!;
  const dates = guessDateFormats(text, start).flatMap(({ format, isSure }) => {
    const evidence = isSure ? 'sure' : 'possible';
    const column =
      dateColumn(cursors, format, evidence) ?? (format.startsWith('%G') && sundayWeekColumn(cursors, evidence));
    return column && !isSchoolYears(column) && hasOneLength(column) ? column : [];
  });
  // The month at the start of a whole date is no reading of its own.
  const sureEnd = dates.find(({ evidence }) => evidence === 'sure')?.members[0]!.end ?? 0;
  return dates
    .filter(({ members }) => members[0]!.end >= sureEnd)
    .flatMap((column) => {
      if (column.format === undefined || layoutOf(column.format).unit !== 'day') return column;
      return layoutOf(column.format).hasYear ? dayColumns(column, timePartsAfter(column), settings) : column;
    });
}

function dayColumns(days: Column, timeParts: readonly string[], settings: Settings): Column[] {
  const { step } = settings;
  const times = wantsDays(settings) ? undefined : timeColumn(days, timeParts, settings);
  if (times && step?.milliseconds !== undefined) return [times];
  // An hour that runs on from the date, as in 2024013123, is counted even if the members are few or uneven.
  const isHourly = timeParts.join('') === '%H' && step?.milliseconds === undefined;
  const hours = !times && isHourly ? dateColumn(days.members, `${days.format}%H`, 'possible') : undefined;
  const plain = withTimesSkipped(days);
  const monthly = step || settings.days ? undefined : monthlyColumn(plain);
  const columns = hours && !isDaily(days) ? [withAnyStride(hours), plain] : [times, monthly, plain];
  return columns.filter((column) => column !== undefined);
}

/** `--date-format`. Its times are counted in days if they are uneven, as any others are. */
function givenColumns(cursors: readonly Cursor[], layout: DateLayout, settings: Settings): Column[] {
  const whole = dateColumn(cursors, layout.format, 'sure');
  if (whole === undefined) return [];
  if (!isTimeOfDay(layout.unit)) return layout.unit === 'day' ? dayColumns(whole, [], settings) : [whole];
  const timeStart = layout.pieces.findLastIndex((piece) => DATE_CODE.test(piece)) + 1;
  const isTimeLast = timeStart > 0 && layout.pieces.findIndex((piece) => TIME_CODE.test(piece)) >= timeStart;
  if (!isTimeLast || settings.step?.count !== undefined) return [withAnyStride(whole)];
  const days = dateColumn(cursors, layout.pieces.slice(0, timeStart).join(''), 'sure')!;
  const time = layout.pieces.slice(timeStart).join('');
  const parts = time.match(/%I|%l/) ? [time] : time.match(/.*?%[-_0]?[HkMS]/gs)!;
  const members = days.members.map((member, index) => ({ ...member, timeEnd: whole.members[index]!.end }));
  const inDays: Column = { ...days, members, hasTime: true };
  if (wantsDays(settings)) return [inDays];
  const times = timeColumn(days, parts, settings);
  return times ? [times] : isDaily(days) ? [inDays] : [{ ...withAnyStride(whole), evidence: 'even' }, inDays];
}

/** A bare `--step` counts days, whatever times the names have. */
function wantsDays({ step }: Settings): boolean {
  return step !== undefined && (step.milliseconds ?? 0) % DAY_MS === 0;
}

function isDaily({ members }: Column): boolean {
  return new Set(members.map(({ position }) => position)).size === members.length;
}

/** 2010-11 and 2011-12 are no months, and no weeks. */
function isSchoolYears({ members }: Column): boolean {
  return (
    members.length > 1 &&
    members.every(({ text, start, end }) => {
      const [, year, next] = /^\d\d(\d\d)[-_](\d\d)$/.exec(text.slice(start, end)) ?? [];
      return Number(next) === (Number(year) + 1) % 100;
    })
  );
}

/** A layout reads the start of any longer number, which is a date only if all go on for as many digits. */
function hasOneLength({ members }: Column): boolean {
  const extraDigits = new Set(members.map(({ text, end }) => /^\d*/.exec(text.slice(end))![0].length));
  return extraDigits.size === 1;
}
