import type { Definition, VariableHelp, VariableRow } from '@npaths/kit/template';
import type { Metadata } from './metadata.js';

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
