import { groupBy } from '@npaths/core/internal/system';
import type { Column, End, Member } from '../../sequence/counter.js';
import { readNumber } from '../readers/number.js';
import { findStride } from '../../sequence/values.js';
import { missingInAll } from './choose.js';
import { runOf, type Reading, type Run } from './run.js';

/** The names that share one value of an outer counter, such as a lane or a season. */
export interface Sibling {
  readonly members: readonly Member[];
  readonly runs: Run[];
  left: Member[];
}

// Reads, lanes and channels are this few. Seasons are longer, and differ in length.
const MAX_FIXED_SET = 4n;

/** Compares the inner runs of two counters. Gives each the ends that its siblings have, and adds a run for the outer counter. */
export function linkSiblings(siblings: readonly Sibling[], column: Column): Reading {
  const placed = siblings.flatMap((sibling) =>
    sibling.runs.map((run) => ({ run, sibling, before: textBefore(run, sibling) })),
  );
  const kinds = [...groupBy(placed, ({ run, before }) => `${before}\0${run.label}\0${run.counter.unit}`).values()];
  const withLeft = siblings.filter(({ left }) => left.length > 0);
  const hasMonths = column.counterFor(siblings[0]!.members).unit === 'month';
  const runsByKind = kinds.map((kind) => {
    const { run: model, before } = kind[0]!;
    const owners = new Set(kind.map(({ sibling }) => sibling));
    // Where few have inner runs, the names that have none are no remains of one.
    const isUsual =
      kind.length * 3 >= siblings.length &&
      isCounted(
        kind.map(({ run }) => run),
        before,
      );
    const lone = isUsual ? withLeft.flatMap((one) => (owners.has(one) ? [] : takeLoneRun(one, before, model))) : [];
    const runs = [...kind.map(({ run }) => run), ...lone];
    // iso_639 is no sibling of iso_3166.
    const outers = siblings.flatMap((one) =>
      runs.length === 2 && one.runs.some((run) => runs.includes(run)) ? Number(one.members[0]!.position) : [],
    );
    const isFarPair = Math.abs(outers[0]! - outers[1]!) > MAX_FIXED_SET;
    if (isUsual && !isFarPair) expectEnds(runs, hasMonths ? ['first'] : ['first', 'last']);
    return isUsual ? runs : [];
  });
  const withRuns = siblings.filter(({ runs }) => runs.length > 0);
  const inner = runsByKind.filter((runs) => runs.length > 1 && runs.length === withRuns.length);
  const runs = siblings.flatMap((sibling) => sibling.runs);
  if (inner.length > 0 && withRuns.length * 2 >= siblings.length)
    runs.push({ ...runOf(outerMembers(siblings, withRuns), column), inner });
  return { runs, left: siblings.flatMap(({ left }) => left) };
}

/** The parts of a version number such as 1.21.3 have no ends in common, and neither have sparse numbers. */
function isCounted(runs: readonly Run[], before: string): boolean {
  const isVersion = /^(?:\.\d+)*\.$/.test(before) && runs.every(({ counter }) => counter.write(1n) === '1');
  return !isVersion && missingInAll(runs) <= runs.reduce((sum, { values }) => sum + values.length, 0);
}

/** The text between the two counters. */
function textBefore({ members: [member] }: Run, { members }: Sibling): string {
  return member!.path.slice(members[0]!.end, member!.start);
}

/** A name that is alone under its outer counter, but looks like the members of `model`. */
function takeLoneRun(sibling: Sibling, before: string, model: Run): Run[] {
  if (model.counter.unit !== 'number' || model.inner) return [];
  for (const outer of sibling.left) {
    const { path, text, end } = outer;
    const member = path.startsWith(before, end) ? readNumber({ path, text, start: end + before.length }) : undefined;
    if (member === undefined || !path.slice(0, text.length).endsWith(model.label)) continue;
    const run = { ...runOf([member], model.column, model.label), counter: model.counter };
    sibling.left = sibling.left.filter((other) => other !== outer);
    sibling.runs.push(run);
    return [run];
  }
  return [];
}

function expectEnds(runs: readonly Run[], ends: readonly End[]): void {
  if (runs.length < 2) return;
  const endOf = ({ values }: Run, end: End): bigint => BigInt(values.at(end === 'first' ? 0 : -1)!);
  const commonest = (end: End): [bigint, Run[]] =>
    [...groupBy(runs, (run) => endOf(run, end))].sort(
      ([one, ones], [other, others]) => others.length - ones.length || (one < other === (end === 'first') ? -1 : 1),
    )[0]!;
  const [[first, starters], [last, enders]] = [commonest('first'), commonest('last')];
  const isFixedSet = last - first < MAX_FIXED_SET;
  const otherCount = runs.length - 1;
  const stride = findStride(enders[0]!.values, enders[0]!.counter);
  for (const run of runs) {
    const [ownFirst, ownLast] = [endOf(run, 'first'), endOf(run, 'last')];
    // Runs that go on where a sibling ended have no ends in common.
    const overlaps = (other: Run): boolean => ownFirst <= endOf(other, 'last') && ownLast >= endOf(other, 'first');
    // One sibling alone shows little: that one member is missing at the start, or one of a pair.
    const hasFirst =
      otherCount > 1
        ? starters.length * 2 > runs.length
        : first !== 0n && (ownFirst - first === 1n || ownLast === last);
    const isShared = enders.length === otherCount || (isFixedSet && enders.length * 2 > runs.length);
    const hasLast = otherCount > 1 ? isShared : last - first === 1n;
    if (hasFirst && ownFirst > first && overlaps(starters[0]!)) run.expected = { first, stride };
    if (hasLast && ownLast < last && overlaps(enders[0]!) && ends.includes('last'))
      run.expected = { ...run.expected, last, stride };
  }
}

/** Any name keeps an outer value from being missing, but only those with inner runs extend the range. */
function outerMembers(siblings: readonly Sibling[], withRuns: readonly Sibling[]): Member[] {
  const positions = withRuns.map(({ members }) => members[0]!.position);
  const lowest = positions.reduce((one, other) => (other < one ? other : one));
  const highest = positions.reduce((one, other) => (other > one ? other : one));
  return siblings.flatMap(({ members }) =>
    members[0]!.position >= lowest && members[0]!.position <= highest ? members.slice(0, 2) : [],
  );
}
