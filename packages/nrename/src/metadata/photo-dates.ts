import { pathOf, plural, shown } from '@npaths/core/internal/paths';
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
} from '@npaths/kit/template';
import type { Pairs } from '../pairs/index.js';
import type { TagSource } from './read/source.js';
import { findMixedShots } from './shots.js';
import { FIRST_DIGITAL, isPossible, roughTime } from './values/possible-dates.js';
import type { CameraTags } from './values/tags.js';

const DOUBTS = {
  impossible: 'had a date that cannot be true, such as 1904, 1970-01-01 or one in the future; it was passed over',
  parted: 'left a pair: the files with the same stem were taken days apart',
  edit: 'fell back to the date of the last edit, as there is no date of capture',
  name: 'fell back to the date in the name ({namedate}), as the metadata has none',
  mtime: 'fell back to the time of the last change ({mtime}), as neither metadata nor name has a date',
};

type Doubt = keyof typeof DOUBTS;

/** `{exif.date}` and `{taken}`, with a count of the files whose date may not be when they were taken. */
export class PhotoDates {
  isUsed = false;
  private readonly doubts = new Map(Object.keys(DOUBTS).map((doubt) => [doubt as Doubt, new Set<Entry>()]));

  constructor(
    private readonly camera: TagSource<CameraTags>,
    private readonly pairs: Pairs,
  ) {}

  recorded(): Definition {
    this.isUsed = true;
    const details = { readsContent: true, load: (entries: readonly Entry[]) => this.camera.load(entries, 'date') };
    return (format, scope) =>
      fileDateVariable(({ entry }) => this.recordedDate(entry, scope.timeShift), details)(format, scope);
  }

  /** `{exif.date?namedate?mtime}` */
  taken(): Definition {
    const named: Definition = (format, scope) => {
      const read = nameDateOf(scope);
      return fileDateVariable((context) => {
        const date = read(context);
        if (date === undefined || isPossible(roughTime(date) + (scope.timeShift ?? 0)))
          return this.counted('name', context.entry, date);
        return void this.counted('impossible', context.entry, date);
      })(format, scope);
    };
    // A sidecar changes with each edit, and its time must not rename the picture.
    const mainOf = (entry: Entry): Entry => this.pairs.familyOf(entry)[0]!;
    return firstWithValue([
      this.recorded(),
      named,
      fileDateVariable(({ entry }) => this.counted('mtime', entry, { instant: statsOf(mainOf(entry)).mtime }), {
        load: (entries) => prefetchStats(entries.map(mainOf)),
      }),
    ]);
  }

  async splitPairs(): Promise<void> {
    for (const shots of await findMixedShots(this.pairs, this.camera)) {
      this.pairs.split(shots);
      for (const [entry] of shots.slice(1)) this.counted('parted', entry!, true);
    }
  }

  noteDoubts(note: Note): void {
    for (const [doubt, entries] of this.doubts) {
      const [first] = entries;
      if (first === undefined) continue;
      const example = shown(pathOf(first)) + (entries.size > 1 ? ', ...' : '');
      note(`${plural(entries.size, 'file')} (${example}) ${DOUBTS[doubt]}`);
    }
  }

  private recordedDate(entry: Entry, shift: number = 0): Moment | undefined {
    const falseDate = this.camera.find(entry, 'falseDate');
    // A clock that was wrong by years is what --time-shift is for.
    if (falseDate && shift !== 0 && isPossible(roughTime(falseDate) + shift, FIRST_DIGITAL)) return falseDate;
    this.counted('impossible', entry, falseDate);
    const [date, encoded] = [this.camera.find(entry, 'date'), this.camera.find(entry, 'encodingDate')];
    if (date && !(encoded && isLessExact(date, encoded))) return date;
    return encoded ?? this.counted('edit', entry, this.camera.valueOf(entry, 'editDate'));
  }

  private counted<T>(doubt: Doubt, entry: Entry, value: T): T {
    if (value) for (const member of this.pairs.familyOf(entry)) this.doubts.get(doubt)!.add(member);
    return value;
  }
}

/** Programs copy a video's time, which is UTC, to other tags without its zone, or with only its day. */
function isLessExact(date: Moment & { hasTime?: boolean }, encoded: Moment): boolean {
  if ('instant' in date) return 'offset' in encoded && Math.abs(date.instant - roughTime(encoded)) < DAY_MS;
  const later = roughTime(encoded) - date.clock;
  return date.hasTime ? date.offset === undefined && later === 0 : later >= 0 && later < DAY_MS;
}
