import type { ExpandedTags, IncludeTagsOptions } from 'exifreader';
import { loadZlib } from '@npaths/core/internal';
import type { Box } from '../read/boxes.js';
import type { PagedView } from '../read/paged-view.js';
import { firstPossible, parseDate, type RecordedDate } from '../values/dates.js';
import { cleanText, type CameraTags } from '../values/tags.js';

type TagGroup = Partial<Record<string, { value?: unknown; description?: unknown }>>;

// Each date, with the tags for its fraction of a second and its zone.
const ORIGINAL = ['DateTimeOriginal', 'SubSecTimeOriginal', 'OffsetTimeOriginal'];
const DIGITISED = ['DateTimeDigitized', 'SubSecTimeDigitized', 'OffsetTimeDigitized'];
const EDITED = ['DateTime', 'SubSecTime', 'OffsetTime'];
const ISO_TAGS = ['ISOSpeedRatings', 'PhotographicSensitivity', 'ISOSpeed'];
const SIZE_TAGS = ['PixelXDimension', 'PixelYDimension', 'ImageWidth', 'ImageLength'];
const EXIF_TAGS = [...ORIGINAL, ...DIGITISED, ...EDITED, ...ISO_TAGS, ...SIZE_TAGS, 'Make', 'Model', 'LensModel'];
const BASIC_TAGS: IncludeTagsOptions = {
  exif: EXIF_TAGS,
  file: true,
  riff: true,
  png: ['Image Width', 'Image Height'],
};
const FURTHER_TAGS: IncludeTagsOptions = {
  ...BASIC_TAGS,
  xmp: true,
  iptc: ['Date Created', 'Time Created'],
  png: true,
};

// Node 20 has no Brotli in its DecompressionStream.
const decompress = {
  brotli: (bytes: Uint8Array, limit: { maxOutputLength: number }): Uint8Array =>
    loadZlib().brotliDecompressSync(bytes, limit),
};

/**
 * The tags of anything that ExifReader knows. XMP and IPTC cost far more than EXIF, so they are read only if needed.
 * If `view` is only the start of the file, `whole` gives all of it, for tags that go on beyond that start.
 */
export async function readPhoto(view: PagedView, whole?: () => PagedView): Promise<CameraTags> {
  const { default: reader } = await import('exifreader');
  const basic = reader.loadView(view, { expanded: true, includeOffsets: true, includeTags: BASIC_TAGS });
  const isCutShort = basic.metadataRange?.complete === false;
  // The size of a JPEG comes after all its tags.
  if (whole && (isCutShort || basic.file?.['Image Width'] === undefined)) return readPhoto(whole());
  const tags = pickTags(basic);
  if (tags.date) return tags;
  if (isCutShort) {
    if (tags.editDate) return tags;
    throw new Error('the file is cut short');
  }
  for (const { type, start, end } of basic.metadataRange?.blocks ?? [])
    if (type === 'xmp' || type === 'iptc') view.load(start, end);
  return pickTags(await reader.loadView(view, { expanded: true, async: true, includeTags: FURTHER_TAGS, decompress }));
}

/** The EXIF of a JPEG XL may be compressed, and its boxes are read whole. */
export async function readJpegXl(view: PagedView, boxes: readonly Box[]): Promise<CameraTags> {
  const { default: reader } = await import('exifreader');
  for (const { type, start, end } of boxes) if (!type.startsWith('jxl')) view.load(start, end);
  const options = { expanded: true, async: true, includeOffsets: true, includeTags: FURTHER_TAGS, decompress } as const;
  const all = await reader.loadView(view, options);
  const tags = pickTags(all);
  if (all.metadataRange?.complete === false && !tags.date && !tags.editDate) throw new Error('the file is cut short');
  return tags;
}

/** EXIF that has been taken out of a file. */
export async function readExif(bytes: Buffer): Promise<CameraTags> {
  const { default: reader } = await import('exifreader');
  return pickTags(reader.load(bytes, { expanded: true, includeTags: BASIC_TAGS }));
}

/** An XMP packet. ExifReader knows one only by a header that most sidecars lack. */
export async function readXmp(bytes: Buffer): Promise<CameraTags> {
  const { default: reader } = await import('exifreader');
  const packet = Buffer.concat([Buffer.from('<?xpacket begin=""?>'), bytes.subarray(bytes.indexOf('<x:xmpmeta'))]);
  return pickTags(reader.load(packet, { expanded: true }));
}

function pickTags(tags: ExpandedTags): CameraTags {
  const {
    exif = {},
    xmp = {},
    iptc = {},
    file = {},
    png = {},
    pngFile = {},
    riff = {},
  } = tags as Record<string, TagGroup | undefined>;
  const valueOf = (name: string): unknown => [exif[name]?.value].flat()[0];
  const exifDate = (names: string[]): RecordedDate | undefined => {
    const [date, fraction, zone] = names.map(valueOf);
    return parseDate(date, fraction, zone);
  };
  const xmpDate = (name: string): RecordedDate | undefined => parseDate(xmp[name]?.description);
  const iptcDate = parseDate(
    ['Date Created', 'Time Created'].map((name) => cleanText(iptc[name]?.description) ?? '').join(' '),
  );
  // An editor that resizes a picture may leave the old size in EXIF, so the picture's own header comes first.
  const side = (name: string, exifNames: string[]): number | undefined =>
    firstPositive([
      (file[`Image ${name}`] ?? pngFile[`Image ${name}`] ?? riff[`Image${name}`])?.value,
      ...exifNames.map(valueOf),
    ]);
  const textOf = (name: string): string | undefined => cleanText(valueOf(name)) ?? cleanText(xmp[name]?.description);
  const taken = firstPossible([
    exifDate(ORIGINAL),
    exifDate(DIGITISED),
    xmpDate('DateTimeOriginal'),
    xmpDate('DateCreated'),
    iptcDate,
    xmpDate('CreateDate'),
    xmpDate('DateTimeDigitized'),
    parseDate(png['Creation Time']?.description),
  ]);
  const edited = firstPossible([exifDate(EDITED), xmpDate('ModifyDate')]);
  return {
    date: taken.date,
    editDate: edited.date,
    falseDate: taken.falseDate ?? (taken.date ? undefined : edited.falseDate),
    make: textOf('Make'),
    model: textOf('Model'),
    lens: textOf('LensModel') ?? textOf('Lens'),
    iso: firstPositive([...ISO_TAGS.map(valueOf), ...ISO_TAGS.map((name) => Number(xmp[name]?.description))]),
    width: side('Width', ['PixelXDimension', 'ImageWidth']),
    height: side('Height', ['PixelYDimension', 'ImageLength']),
  };
}

function firstPositive(values: unknown[]): number | undefined {
  return values.find((value): value is number => typeof value === 'number' && value > 0);
}
