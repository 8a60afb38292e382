import { layoutOf, type DateLayout, type DateMatch } from '@npaths/kit/numbers';
import { compileDateFormat } from '@npaths/kit/template';
import { readBound, scaleOf, timeOf, type Scale } from '../../sequence/calendar.js';
import { memberAt, readAll, type Column, type Counter, type Cursor, type Member } from '../../sequence/counter.js';
import { sampleOf } from '../../sequence/values.js';

const REPEATED_FORMATS = '%Y %m %d %Y%m %Y%m%d %y %y%m %y%m%d %m%d %j %Y%j %-m %-d %H %q %B %b %A %a'.split(' ');
const PADDED_CODE = /^%0?([mdHIMSVUWj])$/;

/** Dates or times in one layout, counted in its smallest unit. */
export function dateColumn(
  cursors: readonly Cursor[],
  format: string,
  evidence: Column['evidence'],
): Column | undefined {
  const layout = layoutOf(format);
  let scale: Scale | undefined;
  const members = readAll(cursors, (cursor) => {
    const match = layout.readAt(cursor.text, cursor.start);
    if (match === undefined) return undefined;
    const time = timeOf(match, layout);
    return memberAt(cursor, match.end, (scale ??= scaleOf(layout.unit, time)).positionAt(time));
  });
  return members && { members, evidence, format, counterFor: (own) => dateCounter(layout, scale!, own) };
}

export function dateCounter(layout: DateLayout, scale: Scale, members: readonly Member[]): Counter {
  const timeAt = (position: bigint): number => scale.timeAt(Number(position));
  let write: ((date: Date) => string) | undefined;
  return {
    unit: scale.unit,
    timeAt,
    write: (position) => (write ??= spellingOf(layout, members))(new Date(timeAt(position))),
    bound: (text, end) => {
      const time = readBound(text, end, layout);
      return time === undefined ? undefined : BigInt(scale.positionAt(time));
    },
    repeats: () =>
      REPEATED_FORMATS.flatMap((format) => {
        const writeDate = compileDateFormat(format);
        const repeat = (position: bigint): string => writeDate(new Date(timeAt(position)), 0);
        if (!/[ab]/i.test(format)) return repeat;
        return [repeat, (at: bigint) => repeat(at).toLowerCase(), (at: bigint) => repeat(at).toUpperCase()];
      }),
  };
}

/** Writes dates as the members have them: with or without zeros, and month names long or short, in their case. */
function spellingOf(layout: DateLayout, members: readonly Member[]): (date: Date) => string {
  const matches = sampleOf(members).map(({ text, start }) => layout.readAt(text, start) as DateMatch);
  const writers = layout.pieces.map((piece, index): ((date: Date) => string) => {
    const texts = matches.map((match) => match.texts[index]!);
    const sample = texts[0]!;
    if (!piece.startsWith('%') || piece === '%z') return () => sample;
    const write = compileDateFormat(codeAsWritten(piece, texts));
    if (sample === sample.toUpperCase()) return (date) => write(date, 0).toUpperCase();
    if (sample === sample.toLowerCase()) return (date) => write(date, 0).toLowerCase();
    return (date) => write(date, 0);
  });
  return (date) => writers.map((write) => write(date)).join('');
}

function codeAsWritten(code: string, texts: readonly string[]): string {
  if (/^%[bB]$/.test(code)) return texts.some((text) => text.length > 3 && !/^sept$/i.test(text)) ? '%B' : '%b';
  const letter = PADDED_CODE.exec(code)?.[1];
  const width = letter === 'j' ? 3 : 2;
  const shortCount = texts.filter(({ length }) => length < width).length;
  return letter !== undefined && shortCount > texts.filter((text) => text.startsWith('0')).length
    ? `%-${letter}`
    : code;
}
