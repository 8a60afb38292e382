import { getOrAdd, pathOf, plural, shown } from '@npaths/core/internal';
import { isPlain, isSidecar, kindOf, splitUnit, unitOf, unitsIn } from '@npaths/kit/companions';
import { DAY_MS } from '@npaths/kit/numbers';
import {
  fileDateVariable,
  firstWithValue,
  nameDateOf,
  prefetchStats,
  statsOf,
  type Definition,
  type Entry,
  type Moment,
  type Note,
  type ReadMoment,
  type Scope,
} from '@npaths/kit/template';
import { eachFile, TagSource } from './read/source.js';
import { FIRST_DIGITAL, isPossible, roughTime } from './values/dates.js';
import type { CameraTags } from './values/tags.js';

const FALLBACKS = {
  impossible: 'had a date that cannot be true, such as 1904, 1970-01-01 or one in the future; it was passed over',
  parted: 'left a pair: the files with the same stem were taken days apart',
  edit: 'fell back to the date of the last edit, as there is no date of capture',
  name: 'fell back to the date in the name ({namedate}), as the metadata has no date of capture',
  mtime: 'fell back to the time of the last change ({mtime}), as neither metadata nor name has a date',
};

type Fallback = keyof typeof FALLBACKS;

/** `{exif.date}` and `{taken}`, with a count of the files whose date may not be when they were taken. */
export class PhotoDates {
  isUsed = false;
  private readonly fallbacks = new Map(
    Object.keys(FALLBACKS).map((fallback) => [fallback as Fallback, new Set<Entry>()]),
  );

  constructor(private readonly camera: TagSource<CameraTags>) {}

  recorded(): Definition {
    this.isUsed = true;
    const details = { readsContent: true, load: (entries: readonly Entry[]) => this.camera.load(entries, 'date') };
    return (format, scope) => {
      const named = this.namedDate(scope);
      const read: ReadMoment = (context) => {
        const captured = this.capturedDate(context.entry, scope.timeShift);
        const edited = captured ? undefined : this.camera.valueOf(context.entry, 'editDate');
        // A camera wrote the name when it took the picture, which was before any edit.
        return captured ?? (edited && (named(context) ?? this.counted('edit', context.entry, edited)));
      };
      return fileDateVariable(read, details)(format, scope);
    };
  }

  /** `{exif.date?namedate?mtime}` */
  taken(): Definition {
    const named: Definition = (format, scope) => fileDateVariable(this.namedDate(scope))(format, scope);
    // A sidecar changes with each edit, and its time must not rename the picture.
    const mainOf = (entry: Entry): Entry => unitOf(entry)[0]!;
    return firstWithValue([
      this.recorded(),
      named,
      fileDateVariable(({ entry }) => this.counted('mtime', entry, { instant: statsOf(mainOf(entry)).mtime }), {
        load: (entries) => prefetchStats(entries.map(mainOf)),
      }),
    ]);
  }

  /** Parts the pairs whose files were taken days apart. */
  async splitPairs(entries: readonly Entry[]): Promise<void> {
    for (const shots of await findMixedShots(entries, this.camera)) {
      splitUnit(shots);
      for (const [entry] of shots.slice(1)) this.counted('parted', entry!, true);
    }
  }

  noteFallbacks(note: Note): void {
    for (const [fallback, entries] of this.fallbacks) {
      const [first] = entries;
      if (first === undefined) continue;
      const example = shown(pathOf(first)) + (entries.size > 1 ? ', ...' : '');
      note(`${plural(entries.size, 'file')} (${example}) ${FALLBACKS[fallback]}`);
    }
  }

  private namedDate(scope: Scope): ReadMoment {
    const read = nameDateOf(scope);
    return (context) => {
      const date = read(context);
      if (date === undefined || isPossible(roughTime(date) + (scope.timeShift ?? 0)))
        return this.counted('name', context.entry, date);
      return void this.counted('impossible', context.entry, date);
    };
  }

  private capturedDate(entry: Entry, shift: number = 0): Moment | undefined {
    const falseDate = this.camera.find(entry, 'falseDate');
    // A clock that was wrong by years is what --time-shift is for.
    if (falseDate && shift !== 0 && isPossible(roughTime(falseDate) + shift, FIRST_DIGITAL)) return falseDate;
    this.counted('impossible', entry, falseDate);
    const [date, encoded] = [this.camera.find(entry, 'date'), this.camera.find(entry, 'encodingDate')];
    if (date && !(encoded && isLessExact(date, encoded))) return date;
    return encoded;
  }

  private counted<T>(fallback: Fallback, entry: Entry, value: T): T {
    if (value) for (const member of unitOf(entry)) this.fallbacks.get(fallback)!.add(member);
    return value;
  }
}

/** Programs copy a video's time, which is UTC, to other tags without its zone, or with only its day. */
function isLessExact(date: Moment & { hasTime?: boolean }, encoded: Moment): boolean {
  if ('instant' in date) return 'offset' in encoded && Math.abs(date.instant - roughTime(encoded)) < DAY_MS;
  const later = roughTime(encoded) - date.clock;
  return date.hasTime ? date.offset === undefined && later === 0 : later >= 0 && later < DAY_MS;
}

// More than two time zones can differ by.
const MAX_SHOT_MS = 2 * DAY_MS;

/** For each pair whose pictures and videos were taken far apart, as when a counter wraps, the files of each shot. */
async function findMixedShots(entries: readonly Entry[], camera: TagSource<CameraTags>): Promise<Entry[][][]> {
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
