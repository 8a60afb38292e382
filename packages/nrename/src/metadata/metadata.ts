import { display } from '@npaths/core/internal';
import { fileDateVariable, textVariable, type Definition, type Entry } from '@npaths/kit/template';
import { PhotoDates } from './photo-dates.js';
import { exiftoolReader, TAG_NAME, type ExiftoolTags } from './read/exiftool.js';
import { eachFile, TagSource } from './read/source.js';
import { parseDate } from './values/parse-date.js';
import type { AudioTags, CameraTags, DateField } from './values/tags.js';

/** The variables that come from photos, videos and audio, for one run. */
export class Metadata {
  readonly dates: PhotoDates;
  private readonly camera: TagSource<CameraTags>;
  private readonly audio: TagSource<AudioTags>;
  private readonly exiftool: TagSource<ExiftoolTags>;
  private readonly exiftoolTagNames = new Set<string>();

  constructor() {
    this.camera = new TagSource(
      'exif',
      eachFile(async (file) => (await import('./formats/camera.js')).readCameraTags(file)),
    );
    this.audio = new TagSource(
      'tag',
      eachFile(async (file) => (await import('./formats/audio.js')).readAudioTags(file)),
    );
    this.exiftool = new TagSource('exiftool', exiftoolReader(this.exiftoolTagNames));
    this.dates = new PhotoDates(this.camera);
  }

  cameraText(field: Exclude<keyof CameraTags, DateField>): Definition {
    return tagVariable(this.camera, field);
  }

  audioText(field: keyof AudioTags): Definition {
    return tagVariable(this.audio, field);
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
        : textVariable(({ entry }) => textOf(entry), { ...details, kind: 'tag' });
      return define(format, scope);
    };
  }
}

function tagVariable<Tags extends object>(source: TagSource<Tags>, field: keyof Tags): Definition {
  return textVariable(({ entry }) => source.valueOf(entry, field)?.toString(), {
    kind: 'tag',
    readsContent: true,
    load: (entries) => source.load(entries, field),
  });
}
