import type { ExpandedTags, IncludeTagsOptions } from 'exifreader';
import { DAY_MS } from '@npaths/kit/numbers';
import type { PagedView } from './paged-view.js';
import { parseDate, type RecordedDate } from './parse-date.js';
import { cleanText, type CameraTags } from './tags.js';

type Group = Partial<Record<string, { value?: unknown; description?: unknown }>>;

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
  return pickTags(await reader.loadView(view, { expanded: true, async: true, includeTags: FURTHER_TAGS }));
}

/** EXIF that has been taken out of a file. */
export async function readExif(bytes: Buffer): Promise<CameraTags> {
  const { default: reader } = await import('exifreader');
  return pickTags(reader.load(bytes, { expanded: true, includeTags: BASIC_TAGS }));
}

/** An XMP file. ExifReader knows one only by a header that most sidecars lack. */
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
    pngFile = {},
    riff = {},
  } = tags as Record<string, Group | undefined>;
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
  return {
    date: firstDate([
      exifDate(ORIGINAL),
      exifDate(DIGITISED),
      xmpDate('DateTimeOriginal'),
      xmpDate('DateCreated'),
      iptcDate,
      xmpDate('CreateDate'),
      xmpDate('DateTimeDigitized'),
    ]),
    editDate: exifDate(EDITED) ?? xmpDate('ModifyDate'),
    make: cleanText(valueOf('Make')),
    model: cleanText(valueOf('Model')),
    lens: cleanText(valueOf('LensModel')),
    iso: firstPositive(ISO_TAGS.map(valueOf)),
    width: side('Width', ['PixelXDimension', 'ImageWidth']),
    height: side('Height', ['PixelYDimension', 'ImageLength']),
  };
}

/** If the first is only a day, a later one may tell the time of that day. */
function firstDate(dates: (RecordedDate | undefined)[]): RecordedDate | undefined {
  const first = dates.find(Boolean);
  if (first === undefined || first.hasTime) return first;
  return dates.find((date) => date?.hasTime && date.clock >= first.clock && date.clock < first.clock + DAY_MS) ?? first;
}

function firstPositive(values: unknown[]): number | undefined {
  return values.find((value): value is number => typeof value === 'number' && value > 0);
}
