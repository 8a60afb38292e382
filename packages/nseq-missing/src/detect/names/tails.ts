import { shown } from '@npaths/core/internal/paths';
import { groupBy, once } from '@npaths/core/internal/system';
import type { Column, Member } from '../../sequence/counter.js';
import { largestGroup, MANY_MEMBERS, sampleOf } from '../../sequence/values.js';
import { withSecondEpisodes } from '../readers/number.js';
import { missingIn } from './choose.js';
import { runOf, runsByLabel, type Reading, type Run } from './run.js';

// What file managers and browsers add to the name of a copy.
const COPY = /^(?: ?\(\d{1,2}\)| \d|~\d|[ _-]+copy(?: ?\(?\d+\)?)?| \((?:another )?copy\))$/i;
const COPY_AFTER_TIME = /[-_ (~]*\d+\)?/g;
const lastWord = once(() => new RegExp('[^\\p{L}\\p{N}][\\p{L}\\p{N}]+$', 'u'));
const MIN_ENDING_SHARE = 0.25;
const MIN_USUAL_SHARE = 0.75;

/** Where nearly all members have one text after their counter, one with another, such as `.tmp`, fills no gap. */
export function withoutStrays(run: Run): Run {
  const { members, column, label, inner } = run;
  const sample = sampleOf(members);
  // Numbers and hashes in the text may differ. A stray then has more than the others, where a title has other words.
  const shapeOf = ({ text, timeEnd }: Member): string => text.slice(timeEnd).replace(/[\d#]+/g, '0');
  for (const keyOf of inner ? [] : [labelOf, shapeOf]) {
    const [usual, { length }] = largestGroup(sample, keyOf);
    if (length * 2 <= sample.length) continue;
    const isOdd = (key: string): boolean => key !== usual && (keyOf === labelOf || key.startsWith(usual));
    const odd = members.filter((one) => isOdd(keyOf(one)) && withSecondEpisodes([one]).length === 1);
    if (odd.length === 0) break;
    // A copy whose original is gone has the member's content, so it counts.
    const strays = new Set(odd.filter((one) => !COPY.test(tailOf(one))));
    const [stray = odd[0]!] = strays;
    const isRare = strays.size > 0 && length >= MIN_USUAL_SHARE * sample.length;
    const kept = isRare ? members.filter((one) => !strays.has(one)) : members;
    const note = `names that end differently, such as ${shown(stray.path)}, ${isRare ? 'do not count' : 'count too'}`;
    return { ...withEndsOf(run, runOf(kept, column, label)), note: run.note ?? note };
  }
  return run;
}

/** A stray next to an end, such as last night's failed backup, shows that a member was due there. Zero is often a cover. */
function withEndsOf(whole: Run, kept: Run): Run {
  const first = BigInt(whole.values[0] === 0 ? kept.values[0]! : whole.values[0]!);
  const last = BigInt(whole.values.at(-1)!);
  const isWider = first < kept.values[0]! || last > kept.values.at(-1)!;
  const isSure = kept.counter.timeAt !== undefined || kept.values.length >= MANY_MEMBERS;
  const addsNoGap = missingIn(whole) <= Math.min(missingIn(kept), kept.values.length);
  return isWider && isSure && addsNoGap ? { ...kept, expected: { first, last } } : kept;
}

/** Where most names end at their counter, `IMG_0001 (1)` is `IMG_0001` again. */
export function withoutCopies(members: readonly Member[]): readonly Member[] {
  const isCopy = (member: Member): boolean => member.timeEnd < member.text.length && COPY.test(tailOf(member));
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

/** The text after the counter, if all members have the same. */
export function soleLabel(members: readonly Member[]): string | undefined {
  const label = labelOf(members[0]!);
  return members.every((member) => labelOf(member) === label) ? label : undefined;
}

/** A run for each text after the counter. */
export function byTail(members: readonly Member[], column: Column): Reading {
  return runsByLabel(members, column, labelOf);
}

/** Names with titles of their own may still come in kinds, such as `.up.sql` and `.down.sql`. */
export function byEnding(members: readonly Member[], column: Column): Reading {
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
