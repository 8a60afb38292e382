// Each type of file is a sequence of its own, unless several types take turns under one counter.
import { groupBy } from '@npaths/core/internal';
import type { CountedName } from '../counters/counter.js';
import { sampleOf, sortedValues, type Values } from '../counters/values.js';
import type { ListedName } from '../list/names.js';
import { EXTENSION, tailOf } from './pattern.js';

export type Names = readonly CountedName[];

/** The names of one type, or of several that share a counter. */
export interface FileType {
  readonly names: readonly CountedName[];
  /** Names of other types that keep a position from being missing. */
  readonly fillers?: readonly CountedName[];
  /** The type that nearly all names have, if the few others may as well be unrelated files. */
  readonly usual?: readonly CountedName[];
}

// Cameras write four characters and four digits. Sony's fourth character is a zero.
export const CAMERA_STEM = /(?:^|\/)(?:[A-Z_][A-Z_\d]{3}|\*_|img_|dsc[_fn0]|dji_|gopr)\d{4}$/;
const VIDEO = /\.(?:mov|mp4|m4v|avi|mts|3gp|mkv|webm)$/i;
const PICTURE_OR_SOUND =
  /\.(?:jpe?g|png|gif|webp|svg|hei[cf]|dng|cr[23]|nef|arw|raf|orf|rw2|mp3|m4a|flac|ogg|opus|wav)$/i;
// Only edited photos have the first, and only videos the others.
const OPTIONAL_SIDECAR = /\.(?:aae|thm|lrv|lrf|srt)$/i;

export function splitByType(names: Names): FileType[] {
  const types = [...groupBy(names, typeOf)].map(([type, own]) => ({ type, names: own, positions: positionsOf(own) }));
  const [main, ...others] = types.sort((one, other) => other.positions.size - one.positions.size);
  if (main === undefined || others.length === 0) return types;
  if (isCameraName(main.names[0]!) && types.some(({ type }) => isMedia(type))) return cameraTypes(names);

  const titles = new Set(sampleOf(names).map((name) => stemOf(name).replace(/\d+/g, '')));
  const hasTitles = titles.size > Math.max(1, sampleOf(names).length / 2);
  const [positions, joined] = [new Set(main.positions), [main.names]];
  const apart = others.filter((other) => {
    const isAlike = isMedia(main.type)
      ? isMedia(other.type) && (hasTitles || areNear(main.names, other.names))
      : hasTitles;
    const overlap = [...other.positions].filter((position) => positions.has(position)).length;
    if (!isAlike || overlap * 4 > other.positions.size) return true;
    for (const position of other.positions) positions.add(position);
    joined.push(other.names);
    return false;
  });
  const hasUsual = joined.length > 1 && areFew(positions.size - main.positions.size, positions.size);
  return [{ names: joined.flat(), usual: hasUsual ? main.names : undefined }, ...apart];
}

/** Photos and videos share the counter. RAW and JPEG side by side are each checked, and so are their sidecars. */
function cameraTypes(names: Names): FileType[] {
  const byType = (some: Names): Names[] => [...groupBy(some, typeOf).values()];
  const media = names.filter((name) => isMedia(typeOf(name)));
  const photos = media.filter((name) => !VIDEO.test(typeOf(name)));
  const usual = byType(photos).filter((own) => positionsOf(own).size * 2 > positionsOf(photos).size);
  const fillers = media.filter((name) => usual.every(([one]) => typeOf(one!) !== typeOf(name)));
  const sidecars = byType(names.filter((name) => !isMedia(typeOf(name)) && !OPTIONAL_SIDECAR.test(typeOf(name))));
  const taken = positionsOf(media);
  // A pattern with any extension would also fit a sidecar whose photo is gone.
  const hasOrphans = names.some(({ position }) => !taken.has(position));
  const apart = (groups: Names[]): FileType[] => groups.map((own) => ({ names: own, fillers }));
  if (usual.length > (hasOrphans ? 0 : 1)) return apart([...usual, ...sidecars]);
  // Where all others are live photos, a position with only one of the two files may lack the other.
  const finished = media.filter(({ isUnfinished }) => !isUnfinished);
  const short =
    finished.length === 2 * taken.size - 1 ? byType(finished).find((own) => own.length === taken.size - 1) : undefined;
  return [{ names: media, usual: short }, ...apart(sidecars)];
}

export function isCameraName({ text, start }: ListedName): boolean {
  return CAMERA_STEM.test(text.slice(0, start) + /^\d*/.exec(text.slice(start))![0]);
}

/** Whether so few names differ from the others that they may be unrelated files. */
export function areFew(count: number, total: number): boolean {
  return count === 1 || count * 4 <= total;
}

export function positionsOf(names: readonly CountedName[]): Set<number | bigint> {
  return new Set(names.map(({ position }) => position));
}

/** The text between the counter and the extension. */
export function stemOf(name: CountedName): string {
  return tailOf(name).replace(EXTENSION, '').replace(/\/\*$/, '');
}

function typeOf(name: CountedName): string {
  return name.path.endsWith('/*') ? '/' : (EXTENSION.exec(tailOf(name))?.[0].toLowerCase() ?? '');
}

export function isMedia(extension: string): boolean {
  return VIDEO.test(extension) || PICTURE_OR_SOUND.test(extension);
}

/** Whether at most one position lies between the ranges of two types. */
function areNear(...types: [Names, Names]): boolean {
  const [one, other] = types.map(sortedValues) as [Values, Values];
  return Number(one[0]) - Number(other.at(-1)) <= 2 && Number(other[0]) - Number(one.at(-1)) <= 2;
}
