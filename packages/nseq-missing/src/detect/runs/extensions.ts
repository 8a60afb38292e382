import { nameStart } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { gapCost, marginFor, missingIn } from '../names/choose.js';
import { commonText, textPattern } from '../../sequence/pattern.js';
import { isCameraSequence } from './camera.js';
import type { Sequence } from '../../sequence/sequence.js';
import { sortNumbers } from '../../sequence/values.js';

const EXTENSION = /\.[^./*]*[a-z][^./*]*$/i;
const VIDEO = /\.(?:mov|mp4|m4v|avi|mts|3gp|mkv|webm)$/i;
const MEDIA = /\.(?:jpe?g|png|gif|webp|hei[cf]|dng|cr[23]|nef|arw|raf|orf|rw2|mp3|m4a|flac|ogg|opus|wav)$/i;
const SIDECAR = /\.(?:aae|xmp|thm|lrv|lrf|srt)$/i;
const COMPRESSED = /^\.(?:gz|bz2|xz|zst)$/i;
const MAX_OVERLAP = 0.25;

/** Joins the sequences that share one counter over several extensions, as the photos and videos of a camera do. */
export function joinExtensions(sequences: readonly Sequence[]): Sequence[] {
  const keyOf = (one: Sequence): unknown =>
    one.values instanceof Float64Array && one.expected === undefined ? `${one.counter.unit}\0${sharedHead(one)}` : one;
  return [...groupBy(sequences, keyOf).values()].flatMap((group) => (group.length > 1 ? joinGroup(group) : group));
}

/** Canon names its videos MVI_, and counts them with its photos. One such name alone shows too little. */
function sharedHead({ pattern: { head }, values }: Sequence): string {
  return values.length > 1 ? head.replace(/MVI_$|IMG_E$/, 'IMG_') : head;
}

function joinGroup(group: readonly Sequence[]): Sequence[] {
  const isCamera = isCameraSequence(group[0]!);
  const rank = (one: Sequence): number => (isCamera && (isVideo(one) || isSidecar(one)) ? 0 : one.values.length);
  const [main, ...others] = group.toSorted((one, other) => rank(other) - rank(one)) as [Sequence, ...Sequence[]];
  const inMain = new Set(main.values as Float64Array);
  const overlapOf = ({ values }: Sequence): number =>
    (values as Float64Array).filter((value) => inMain.has(value)).length / values.length;
  const alike = others.filter(
    (one) => (isSidecar(one) || extensionOf(one) !== extensionOf(main)) && haveOneStem(main, one),
  );
  // Only some photos have a sidecar.
  const dropped = new Set(alike.filter((one) => isCamera && isSidecar(one) && missingIn(one) >= one.values.length));
  // A live photo has a video of its own number, so a camera's videos may overlap at will.
  const fillers = alike.filter(
    (one) => !isSidecar(one) && (isCamera && isVideo(one) ? true : overlapOf(one) <= MAX_OVERLAP) && mayFill(main, one),
  );
  const whole = fillers.length > 0 ? joined(main, fillers) : main;
  const costOf = (one: Sequence): number => (one.values.length === 1 ? 1 : gapCost(one.values, missingIn(one)));
  const isJoined = costOf(whole) <= [main, ...fillers].reduce((sum, one) => sum + costOf(one), marginFor(0));
  if (whole === main || !isJoined) return group.filter((one) => !dropped.has(one));

  const rest = others.filter((one) => !dropped.has(one) && !fillers.includes(one));
  // RAW and JPEG side by side are each checked, and neither lacks the numbers of the videos.
  const pairs = rest.filter((one) => isCamera && alike.includes(one) && one.values.length > 1);
  if (pairs.length === 0) return [whole, ...rest];
  const filled = [main, ...pairs].map((one) => ({ ...joined(one, fillers), pattern: one.pattern }));
  return [...filled, ...rest.filter((one) => !pairs.includes(one))];
}

/** A few files of another type, such as previews, do not stand in for a member. */
function mayFill(main: Sequence, other: Sequence): boolean {
  const isMedia = (one: Sequence): boolean => isVideo(one) || MEDIA.test(one.pattern.tail);
  if (isRotatedLog([main, other]) || (isMedia(main) && isMedia(other))) return true;
  return other.values.length > Math.max(1, main.values.length / 3) && main.counter.unit === 'number';
}

function joined(main: Sequence, fillers: readonly Sequence[]): Sequence {
  const all = [main, ...fillers];
  const values = sortNumbers(Float64Array.from(all.flatMap((one) => [...(one.values as Float64Array)])));
  const addsNumbers = values.length > main.values.length;
  const isFilledByFew =
    addsNumbers && main.values.length >= 0.75 * values.length && !isCameraSequence(main) && !isRotatedLog(all);
  const compressed = all.find(({ pattern }) => pattern.tail !== '');
  const tail = isRotatedLog(all) ? compressed!.pattern.tail : `${commonText(all.map(stemOf))}.*`;
  // Members from 10 up do not show the padding.
  const { counter } = all.reduce((one, other) => (other.values[0]! < one.values[0]! ? other : one));
  return {
    ...main,
    values,
    counter,
    note: isFilledByFew ? 'counted a few names with another extension as members' : main.note,
    pattern: addsNumbers ? textPattern(commonText(all.map(({ pattern }) => pattern.head)), tail) : main.pattern,
  };
}

/** logrotate leaves `.1` as it is, and compresses the older ones. */
function isRotatedLog(sequences: readonly Sequence[]): boolean {
  const { head } = sequences[0]!.pattern;
  return (
    head.length > nameStart(head) && sequences.every(({ pattern: { tail } }) => tail === '' || COMPRESSED.test(tail))
  );
}

function haveOneStem(one: Sequence, other: Sequence): boolean {
  return stemOf(one) === stemOf(other) || stemOf(one).includes('*');
}

function stemOf({ pattern }: Sequence): string {
  return pattern.tail.replace(EXTENSION, '');
}

function extensionOf({ pattern }: Sequence): string {
  return EXTENSION.exec(pattern.tail)?.[0].toLowerCase() ?? '';
}

function isVideo({ pattern }: Sequence): boolean {
  return VIDEO.test(pattern.tail);
}

/** An iPhone also keeps the edit of IMG_0007 as IMG_E0007. */
function isSidecar({ pattern }: Sequence): boolean {
  return SIDECAR.test(pattern.tail) || pattern.head.endsWith('IMG_E');
}
