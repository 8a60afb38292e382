import {
  APPLE_DOUBLE_PREFIX,
  extensionStart,
  groupBy,
  isAppleDouble,
  PlaceMap,
  type Folder,
  type Located,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '../template/context.js';
import { findMembers } from './find.js';
import { isAlwaysSidecar, isOfVideo, isPhotoOrVideo, isRaw, isSidecar, kindOf, KINDS } from './kinds.js';

/** `--pair`: the files of one folder that share a stem, and their sidecars, become a unit. */
export function joinPairs(entries: readonly Entry[]): void {
  for (const [entry, member] of findMembers(entries)) entry.member = member;
  for (const unit of unitsIn(entries)) setUnit(unit.toSorted((one, other) => rankOf(one) - rankOf(other)));
}

/** With no option, each sidecar joins the one file that it describes. */
export function joinSidecars(entries: readonly Entry[]): void {
  const sidecars = entries.filter(isSidecar);
  if (sidecars.length === 0 || sidecars.length === entries.length) return;
  const foldersOf = (some: readonly Entry[]): Set<Folder> => new Set(some.map(({ folder }) => folder));
  const withAny = foldersOf(sidecars);
  const certain = foldersOf(entries.filter(({ name }) => isAlwaysSidecar(name) || isPhotoOrVideo(name)));
  const candidates = entries.filter(({ folder }) => withAny.has(folder) && certain.has(folder));
  joinPairs(candidates);
  for (const unit of unitsIn(candidates)) {
    const photos = unit.filter((entry) => !isSidecar(entry));
    if (photos.length > 1) splitUnit(photos.map((photo) => [photo]));
  }
  for (const unit of unitsIn(candidates)) {
    const describes = ({ name, member }: Entry): boolean =>
      member!.photo !== undefined && (isAlwaysSidecar(name) || isPhotoOrVideo(member!.photo.name));
    const kept = unit.some(describes) ? unit.filter((entry) => !isSidecar(entry) || describes(entry)) : [];
    const isKept = new Set(kept);
    for (const entry of unit) if (!isKept.has(entry)) entry.member = undefined;
    setUnit(kept);
  }
}

/** Makes a unit of each set of pictures and videos. The other files of their unit go with the one that they are about. */
export function splitUnit(shots: readonly (readonly Entry[])[]): void {
  const withKind = (test: (name: Path) => boolean): readonly Entry[] | undefined =>
    shots.find((shot) => shot.some(({ name }) => test(name)));
  const ofVideo = withKind((name) => kindOf(name) === 'video');
  // A sidecar is about the raw file if there is one: editors store a JPEG's changes in the JPEG.
  const ofPicture = withKind(isRaw) ?? withKind(isPhotoOrVideo) ?? shots[0];
  const own = new Map(shots.flatMap((shot) => shot.map((entry) => [entry, shot])));
  const shotOf = (entry: Entry): readonly Entry[] | undefined => {
    const { host } = entry.member!;
    return own.get(entry) ?? (host ? shotOf(host) : ((isOfVideo(entry.name) ? ofVideo : undefined) ?? ofPicture));
  };
  for (const part of groupBy(unitOf(shots[0]![0]!), shotOf).values()) setUnit(part);
}

export function unitOf(entry: Entry): readonly Entry[] {
  return entry.member?.unit ?? [entry];
}

export function unitsIn(entries: readonly Entry[]): Set<Entry[]> {
  return new Set(entries.filter(({ member }) => member).map(({ member }) => member!.unit));
}

/** Whether its name is the stem and one extension, which a.JPG.xmp, b.en.srt and C0001M01.XML are not. */
export function isPlain({ name, member }: Entry): boolean {
  return member === undefined || member.stem === name.slice(0, extensionStart(name));
}

/** The list without each `._name` whose file is in it and passes `match`. Those follow their files. */
export function withoutAppleDoubles(entries: Entry[], match: RegExp | undefined): Entry[] {
  if (!entries.some(isAppleDouble)) return entries;
  const followers = new PlaceMap<true>();
  for (const { folder, name } of entries)
    if (match?.test(name) ?? true) followers.set(folder, APPLE_DOUBLE_PREFIX + name, true);
  return entries.filter(({ folder, name }) => !followers.get(folder, name));
}

/** Its `._` file, if it has one, listed or not. */
export function appleDoubleOf({ dir, folder, name }: Located): Located | undefined {
  return folder.has(APPLE_DOUBLE_PREFIX + name) ? { dir, folder, name: APPLE_DOUBLE_PREFIX + name } : undefined;
}

function setUnit(unit: Entry[]): void {
  const first = unit.find((entry) => !isSidecar(entry));
  const photoOf = (entry: Entry | undefined): Entry | undefined =>
    entry && (isSidecar(entry) ? photoOf(entry.member?.host) : entry);
  for (const entry of unit)
    entry.member = { ...entry.member!, unit, photo: isSidecar(entry) ? (photoOf(entry) ?? first) : undefined };
}

function rankOf(entry: Entry): number {
  // The video of a Pixel's motion photo, a.MP, is the host of the picture, a.MP.jpg.
  if (entry.name.endsWith('.MP')) return Number.MAX_SAFE_INTEGER;
  return KINDS.indexOf(kindOf(entry.name)) + (isPlain(entry) ? 0 : KINDS.length);
}
