import { getOrAdd } from '@npaths/core/internal';
import { isPlain, isSidecar, kindOf, unitOf, unitsIn } from '@npaths/kit/companions';
import { DAY_MS } from '@npaths/kit/numbers';
import type { Entry, Moment } from '@npaths/kit/template';
import { eachFile, TagSource } from './read/source.js';
import { roughTime } from './values/possible-dates.js';
import type { CameraTags } from './values/tags.js';

// More than two time zones can differ by.
const MAX_SHOT_MS = 2 * DAY_MS;

/** For each pair whose pictures and videos were taken far apart, as when a counter wraps, the files of each shot. */
export async function findMixedShots(entries: readonly Entry[], camera: TagSource<CameraTags>): Promise<Entry[][][]> {
  const isShot = (entry: Entry): boolean => isPlain(entry) && !isSidecar(entry);
  const isVideo = ({ name }: Entry): boolean => kindOf(name) === 'video';
  const sets = Array.from(unitsIn(entries), (unit) => unit.filter(isShot)).filter(({ length }) => length > 1);

  // All tags of a video take ten times as long as its header, which is enough to confirm a Live Photo.
  const readHeader = eachFile(async (file) => (await import('./formats/mp4.js')).readMovieHeader(file));
  const headers = new TagSource('movie header', readHeader);
  await camera.loadEach(sets.flat().filter((entry) => !isVideo(entry)));
  await headers.loadEach(sets.flat().filter(isVideo));
  const quickDateOf = (entry: Entry): Moment | undefined =>
    camera.tagsOf(entry)?.date ?? headers.tagsOf(entry)?.encodingDate;
  const doubtful = sets.filter(
    (files) => files.every(isVideo) || !files.every(quickDateOf) || byTime(files, quickDateOf).length > 1,
  );

  // A file without a date of its own may have one in a sidecar that is named after it alone.
  const sidecarsToAsk = (entry: Entry): Entry[] =>
    camera.tagsOf(entry)?.date ? [] : unitOf(entry).filter(({ member }) => member!.host === entry);
  await camera.loadEach(doubtful.flat().filter(isVideo));
  await camera.loadEach(doubtful.flat().flatMap(sidecarsToAsk));
  const dateOf = (entry: Entry): Moment | undefined =>
    [entry, ...sidecarsToAsk(entry)].map((file) => camera.tagsOf(file)?.date).find(Boolean) ??
    camera.tagsOf(entry)?.encodingDate;
  return doubtful.map((files) => byTime(files, dateOf)).filter(({ length }) => length > 1);
}

/** Leaves out the files that have no date. */
function byTime(files: readonly Entry[], dateOf: (entry: Entry) => Moment | undefined): Entry[][] {
  const shots = new Map<number, Entry[]>();
  for (const entry of files) {
    const date = dateOf(entry);
    if (date === undefined) continue;
    const time = [...shots.keys()].find((other) => Math.abs(other - roughTime(date)) < MAX_SHOT_MS);
    getOrAdd(shots, time ?? roughTime(date), () => []).push(entry);
  }
  return [...shots.values()];
}
