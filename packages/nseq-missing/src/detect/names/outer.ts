import { once } from '@npaths/core/internal/system';
import { gapsOn } from '../../sequence/gaps.js';
import type { Member } from '../../sequence/counter.js';
import type { Sequence } from '../../sequence/sequence.js';
import { areSizes, commonStride, countMissing, findStride } from '../../sequence/values.js';
import { sequenceOf, type Run } from './run.js';

/** The sequences of some runs. A gap in an outer counter becomes the inner sequences that are missing whole. */
export function sequencesOf(runs: readonly Run[]): Sequence[] {
  return runs.flatMap((run) => (run.inner ? missingSequences(run) : sequenceOf(run)));
}

function missingSequences(outer: Run): Sequence[] {
  const { values, counter, expected } = outer;
  const stride = Math.max(findStride(values, counter), commonStride(values));
  // Shots 10, 25 and 70 do not count anything, and neither do 16, 32 and 64 bits.
  if (countMissing(values, stride) > Math.max(1, values.length / 2) || areSizes(values)) return [];
  // Nor do two numbers that are part of a word, such as rar3 and rar5.
  const { path, start } = outer.members[0]!;
  if (values.length === 2 && expected === undefined && /[a-z]{2}[1-9]$/i.test(path.slice(0, start + 1))) return [];
  const [step, anchor] = [BigInt(stride), BigInt(values[0]!)];
  const grid = { first: expected?.first ?? anchor, last: expected?.last ?? BigInt(values.at(-1)!), step, anchor };
  const byPath = once(() => new Map(outer.column.members.map((member) => [member.path, member])));
  return gapsOn(values, grid).gaps.flatMap(({ from, to }) => {
    const positions = Array.from({ length: Number((to - from) / step) + 1 }, (_, index) => from + BigInt(index) * step);
    return positions.flatMap((position) => {
      const text = counter.write(position);
      const note = values.length > 2 ? undefined : `took ${text} for a gap in a second counter; --as number does not`;
      const moved = (member: Member): Member => withText(member, byPath().get(member.path) ?? member, text);
      const whole = outer.inner!.flatMap((runs) => (runs[0]!.inner ? [] : (missingLike(runs, moved, note) ?? [])));
      // With no range in common, all that is known is the outer number.
      const only = { first: position, last: position };
      return whole.length > 0
        ? whole
        : { ...sequenceOf({ ...outer, note }), values: [], expected: only, isFixed: true };
    });
  });
}

/** An empty sequence over the range that all of `runs` cover. */
function missingLike(runs: readonly Run[], moved: (member: Member) => Member, note?: string): Sequence | undefined {
  const firsts = runs.map(({ expected, values }) => expected?.first ?? BigInt(values[0]!));
  const lasts = runs.map(({ expected, values }) => expected?.last ?? BigInt(values.at(-1)!));
  const first = firsts.reduce((one, other) => (other > one ? other : one));
  const last = lasts.reduce((one, other) => (other < one ? other : one));
  if (first > last) return undefined;
  const model = runs[0]!;
  // Two members of each show what differs between them.
  const members = runs.flatMap((run) => run.members.slice(0, 2).map(moved));
  const stride = findStride(model.values, model.counter);
  return { ...sequenceOf({ ...model, members, note }), values: [], expected: { first, last, stride } };
}

/** The member as it would be with another text for its outer counter. */
function withText(member: Member, { start, end }: Member, text: string): Member {
  const replaced = (whole: string): string => whole.slice(0, start) + text + whole.slice(end);
  const shift = text.length - (end - start);
  return {
    path: replaced(member.path),
    text: replaced(member.text),
    start: member.start + shift,
    end: member.end + shift,
    timeEnd: member.timeEnd + shift,
    position: member.position,
  };
}
