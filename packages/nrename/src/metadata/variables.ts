import { display } from '@npaths/core/internal';
import {
  fileDateVariable,
  textVariable,
  type Definition,
  type Entry,
  type VariableHelp,
  type VariableRow,
} from '@npaths/kit/template';
import { parseDate } from './values/dates.js';
import { exiftoolReader, TAG_NAME, type ExiftoolTags } from './read/exiftool.js';
import type { AudioTags, CameraTags, DateField } from './values/tags.js';
import { eachFile, TagSource } from './read/source.js';
import { PhotoDates } from './photo-dates.js';

interface MetadataRow extends VariableHelp {
  readonly find: (name: string, metadata: Metadata) => Definition | undefined;
}

/** The variables that only nrename has. Templates, help, the man page and suggestions all read this table. */
export const METADATA_VARIABLES: readonly MetadataRow[] = [
  {
    usage: '{taken} {taken:%Y/%m}',
    describe: 'When it was taken: {exif.date}, or {namedate}, or {mtime}',
    synonyms: { taken: 'date time datetime created shot captured datetaken datetimeoriginal' },
    find: (name, metadata) => (name === 'taken' ? metadata.dates.taken() : undefined),
  },
  {
    usage: '{exif.date}',
    describe: 'The date that the camera recorded in a photo or video',
    synonyms: {
      'exif.date': 'exif exifdate datetimeoriginal createdate exif.datetimeoriginal exif.createdate exif.time',
    },
    find: (name, metadata) => (name === 'exif.date' ? metadata.dates.recorded() : undefined),
  },
  {
    ...cameraRow('make', 'model', 'lens'),
    describe: 'The camera and its lens',
    synonyms: { 'exif.model': 'camera exif.camera' },
  },
  { ...cameraRow('width', 'height', 'iso'), describe: 'The size in pixels, and the ISO speed' },
  { ...audioRow('artist', 'albumartist'), describe: 'The artist of a song, and of its album' },
  { ...audioRow('album', 'title', 'genre'), describe: 'Its album, title and genre', synonyms: { 'tag.title': 'song' } },
  { ...audioRow('track', 'disc', 'year'), describe: 'Its track number, disc number and year' },
  {
    usage: '{exiftool.TAG}',
    describe: 'Any tag of any format, if exiftool is installed',
    synonyms: { 'exiftool.TAG': 'exiftool duration gps author pages' },
    find: (name, metadata) =>
      name.startsWith('exiftool.') ? metadata.exiftoolTag(name.slice('exiftool.'.length)) : undefined,
  },
];

export function metadataVariables(metadata: Metadata): VariableRow[] {
  return METADATA_VARIABLES.map((row) => ({ ...row, find: (name) => row.find(name, metadata) }));
}

function cameraRow(...fields: Parameters<Metadata['cameraText']>[0][]): Omit<MetadataRow, 'describe'> {
  return fieldsRow('exif', fields, (metadata, field) => metadata.cameraText(field));
}

function audioRow(...fields: Parameters<Metadata['audioText']>[0][]): Omit<MetadataRow, 'describe'> {
  return fieldsRow('tag', fields, (metadata, field) => metadata.audioText(field));
}

function fieldsRow<Field extends string>(
  prefix: string,
  fields: Field[],
  define: (metadata: Metadata, field: Field) => Definition,
): Omit<MetadataRow, 'describe'> {
  return {
    usage: fields.map((field) => `{${prefix}.${field}}`).join(' '),
    find: (name, metadata) => {
      const field = fields.find((one) => name === `${prefix}.${one}`);
      return field && define(metadata, field);
    },
  };
}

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
