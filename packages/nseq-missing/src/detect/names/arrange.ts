import { groupBy, once } from '@npaths/core/internal/system';
import type { Column, Cursor, Member } from '../../sequence/counter.js';
import type { Settings } from '../../settings.js';
import { cheapest, missingIn } from './choose.js';
import { joinReadings, runOf, runsByLabel, type Reading, type Run } from './run.js';
import { linkSiblings, type Sibling } from './siblings.js';

type ReadRest = (rest: readonly Cursor[]) => Reading;

// What file managers and browsers add to the name of a copy.
const COPY = /^(?: ?\(\d{1,2}\)| \d|~\d|[ _-]+copy(?: ?\(?\d+\)?)?| \((?:another )?copy\))$/i;
const COPY_AFTER_TIME = /[-_ (~]*\d+\)?/g;
const lastWord = once(() => new RegExp('[^\\p{L}\\p{N}][\\p{L}\\p{N}]+$', 'u'));
const MIN_ENDING_SHARE = 0.25;
// A later number is the counter unless it leaves far more gaps than this one.
const EARLIER_COUNTER_HANDICAP = 0.5;

/** Sorts the members of a column into runs. If positions repeat, a later number or the text after this one tells them apart. */
export function arrange(column: Column, readRest: ReadRest, settings: Settings): Reading {
  const members = withoutCopies(column.members);
  const whole = runOf(members, column);
  if (members.length > 1 && whole.values.length >= members.length && isEachOnce(members))
    return { runs: [whole], left: [] };

  const byPath = new Map(members.map((member) => [member.path, member]));
  const siblings = [...groupBy(members, ({ path, start, end }) => path.slice(start, end)).values()].map(
    (group): Sibling => {
      const rest = group.map(({ path, text, end }) => ({ path, text, start: end }));
      const { runs, left } = group.length > 1 && !column.hasTime ? readRest(rest) : { runs: [], left: rest };
      return { members: group, runs, left: left.map(({ path }) => byPath.get(path)!) };
    },
  );
  if (whole.values.length === 1 && column.hasTime && members.length > 1) return { runs: [whole], left: [] };
  if (whole.values.length === 1) return joinReadings(siblings);

  const innerRuns = siblings.flatMap(({ runs }) => runs);
  const linked = settings.isPlain ? joinReadings(siblings) : linkSiblings(siblings, column);
  const nested = joinReadings([{ runs: linked.runs, left: [] }, byTail(linked.left as Member[], column)]);
  const handicap = innerRuns.length > 0 ? EARLIER_COUNTER_HANDICAP * innerCount(innerRuns) : 0;
  const readings = [
    nested,
    ...(innerRuns.length > 0 ? [{ ...byTail(members, column), handicap }] : []),
    ...[byEnding(members, column), { runs: [whole], left: [] }].map((reading) => ({
      ...reading,
      handicap: handicap / 4,
    })),
  ];
  const close = cheapest(readings, members.length);
  // A reading that leaves names out is no better than one that is close and checks them.
  const best = close.find(({ left }) => left.length * 2 < members.length) ?? close[0]!;
  if (best.left.length * 2 >= members.length) return withoutSparseRuns(best);
  if (best === nested) return nested;
  // Parts such as V17.1 and V17.2 are a sequence within the sequence.
  const parts = innerRuns.filter((run) => isPart(run, byPath) && missingIn(run) < run.values.length);
  if (best === readings[1] && innerRuns.length > 0 && !column.counterFor(members).timeAt)
    for (const run of best.runs) run.note ??= 'took the number in brackets as the counter; --match picks another';
  for (const part of parts) part.expected = undefined;
  return { runs: [...best.runs, ...parts], left: best.left };
}

/** Among names that are mostly unrelated, a few that are far apart have the same title by chance. */
function withoutSparseRuns({ runs, left }: Reading): Reading {
  const isSparse = (run: Run): boolean => !run.inner && missingIn(run) > 2 * run.values.length;
  return {
    runs: runs.filter((run) => !isSparse(run)),
    left: [...left, ...runs.filter(isSparse).flatMap((run) => run.members)],
  };
}

function isEachOnce(members: readonly Member[]): boolean {
  return new Set(members.map(({ position }) => position)).size === members.length;
}

function innerCount(runs: readonly Run[]): number {
  return runs.reduce((sum, run) => sum + (run.inner ? 0 : run.members.length), 0);
}

function isPart({ members: [first], inner }: Run, byPath: ReadonlyMap<string, Member>): boolean {
  const outer = byPath.get(first!.path);
  return inner === undefined && outer?.timeEnd === outer?.end && first!.start === (outer?.end ?? NaN) + 1;
}

/** Where most names end at their counter, `IMG_0001 (1)` is `IMG_0001` again. */
function withoutCopies(members: readonly Member[]): readonly Member[] {
  const isCopy = (member: Member): boolean => COPY.test(tailOf(member));
  const copies = members.filter(isCopy);
  if (copies.length === 0) return members;
  const positions = new Set(members.flatMap((member) => (tailOf(member) === '' ? [member.position] : [])));
  const withOriginal = copies.filter(({ position }) => positions.has(position));
  if (positions.size < 2 || withOriginal.length * 2 < copies.length) return members;
  return members.flatMap((member) => {
    if (!isCopy(member)) return member;
    if (positions.has(member.position)) return [];
    positions.add(member.position);
    const text = member.text.slice(0, member.timeEnd);
    return { ...member, text, path: member.path.slice(0, member.timeEnd) + member.path.slice(member.text.length) };
  });
}

/** A run for each text after the counter. A few edits (`7-edit`) of a run's members are no run of their own. */
function byTail(members: readonly Member[], column: Column): Reading {
  const { runs, left } = runsByLabel(members, column, labelOf);
  const main = runs.find(({ label }) => label === '');
  const isEdits = (run: Run): boolean =>
    main !== undefined && run.values.length * 2 < main.values.length && missingIn(run) > run.values.length;
  return {
    runs: runs.filter((run) => !isEdits(run)),
    left: [...left, ...runs.filter(isEdits).flatMap((run) => run.members)],
  };
}

/** Names with titles of their own may still come in kinds, such as `.up.sql` and `.down.sql`. */
function byEnding(members: readonly Member[], column: Column): Reading {
  const endingOf = (member: Member): string => lastWord().exec(labelOf(member))?.[0] ?? '';
  const endings = groupBy(members, endingOf);
  const isKind = (ending: string): boolean =>
    endings.get(ending)!.length >= Math.max(2, MIN_ENDING_SHARE * members.length);
  return runsByLabel(members, column, (member) => (isKind(endingOf(member)) ? endingOf(member) : ''));
}

function labelOf(member: Member): string {
  // Whatever number follows a time only tells apart the files of one moment.
  return member.timeEnd > member.end ? tailOf(member).replace(COPY_AFTER_TIME, '') : tailOf(member);
}

function tailOf({ path, text, timeEnd }: Member): string {
  return path.slice(timeEnd, text.length);
}
