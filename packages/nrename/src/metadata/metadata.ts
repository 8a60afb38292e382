import { display, pathOf, plural, shown, type Path } from '@npaths/core/internal/paths';
import {
  fileDateVariable,
  firstWithValue,
  nameDateOf,
  prefetchStats,
  statsOf,
  textVariable,
  type Definition,
  type Entry,
  type Moment,
  type Note,
  type ReadMoment,
} from '@npaths/kit/template';
import type { Pairs } from '../pairs.js';
import { exiftoolReader, TAG_NAME, type ExiftoolTags } from './exiftool.js';
import { parseDate } from './parse-date.js';
import { eachFile, TagSource } from './source.js';
import type { AudioTags, CameraTags } from './tags.js';

const FALLBACKS = {
  edit: 'the date of the last edit, as there is no date of capture',
  name: 'the date in the name ({namedate}), as the metadata has none',
  mtime: 'the time of the last change ({mtime}), as neither metadata nor name has a date',
};

type Fallback = keyof typeof FALLBACKS;

/** The variables that come from photos, videos and audio, for one run. */
export class Metadata {
  private readonly camera: TagSource<CameraTags>;
  private readonly audio: TagSource<AudioTags>;
  private readonly exiftool: TagSource<ExiftoolTags>;
  private readonly exiftoolTagNames = new Set<string>();
  private readonly fallbacks: Record<Fallback, Set<Path>> = { edit: new Set(), name: new Set(), mtime: new Set() };

  constructor(private readonly pairs: Pairs) {
    this.camera = new TagSource(
      'exif',
      eachFile(async (file) => (await import('./camera.js')).readCameraTags(file)),
      pairs,
    );
    this.audio = new TagSource(
      'tag',
      eachFile(async (file) => (await import('./audio.js')).readAudioTags(file)),
      pairs,
    );
    this.exiftool = new TagSource('exiftool', exiftoolReader(this.exiftoolTagNames), pairs);
  }

  cameraDate(): Definition {
    const edited = this.counted('edit', ({ entry }) => this.camera.valueOf(entry, 'editDate'));
    const read: ReadMoment = (context) => this.camera.find(context.entry, 'date') ?? edited(context);
    return fileDateVariable(read, { readsContent: true, load: (entries) => this.camera.load(entries, 'date') });
  }

  /** `{exif.date?namedate?mtime}`, with a count of the files that fall back. */
  taken(): Definition {
    // A sidecar changes with each edit, and its time must not rename the picture.
    const mainOf = (entry: Entry): Entry => this.pairs.familyOf(entry)[0]!;
    const modified = this.counted('mtime', ({ entry }) => ({ instant: statsOf(mainOf(entry)).mtime }));
    return firstWithValue([
      this.cameraDate(),
      (format, scope) => fileDateVariable(this.counted('name', nameDateOf(scope)))(format, scope),
      fileDateVariable(modified, { load: (entries) => prefetchStats(entries.map(mainOf)) }),
    ]);
  }

  cameraText(field: Exclude<keyof CameraTags, 'date' | 'editDate'>): Definition {
    return textVariable(({ entry }) => this.camera.valueOf(entry, field)?.toString(), {
      readsContent: true,
      load: (entries) => this.camera.load(entries, field),
    });
  }

  audioText(field: keyof AudioTags): Definition {
    return textVariable(({ entry }) => this.audio.valueOf(entry, field)?.toString(), {
      readsContent: true,
      load: (entries) => this.audio.load(entries, field),
    });
  }

  /** A format with a `%` makes the value a date. */
  exiftoolTag(name: string): Definition {
    return (format, scope) => {
      if (/^[a-z][^%]*$/i.test(format ?? ''))
        throw new Error(`give the tag without its group, as in {exiftool.${format}}`);
      if (!TAG_NAME.test(name))
        throw new Error(`${display(name)} is not the name of a tag; exiftool -s FILE lists them`);
      this.exiftoolTagNames.add(name);
      const details = { readsContent: true, load: (entries: readonly Entry[]) => this.exiftool.load(entries) };
      const textOf = (entry: Entry): string | undefined => this.exiftool.valueOf(entry, name.toLowerCase());
      const define = format?.includes('%')
        ? fileDateVariable(({ entry }) => parseDate(textOf(entry)), details)
        : textVariable(({ entry }) => textOf(entry), details);
      return define(format, scope);
    };
  }

  /** Says how many files got a date that may not be when they were taken. */
  noteFallbacks(note: Note): void {
    for (const [fallback, paths] of Object.entries(this.fallbacks)) {
      const [first] = paths;
      if (first === undefined) continue;
      const files = `${plural(paths.size, 'file')} (${shown(first)}${paths.size > 1 ? ', ...' : ''})`;
      note(`${files} fell back to ${FALLBACKS[fallback as Fallback]}`);
    }
  }

  private counted(fallback: Fallback, read: ReadMoment): ReadMoment {
    return (context): Moment | undefined => {
      const moment = read(context);
      if (moment) for (const member of this.pairs.familyOf(context.entry)) this.fallbacks[fallback].add(pathOf(member));
      return moment;
    };
  }
}
