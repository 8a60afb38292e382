import type { ExpandedTags } from 'exifreader';
import { withRegularFile, type Entry } from '@npaths/core/internal/template';
import { PagedView } from './paged-view.js';
import { cleanText } from './text.js';
import type { Tags } from './variables.js';

const IMAGE_START =
  /^(?:\xff\xd8|II(?:\*\0|RO|RS|U\0)|MM(?:\0\*|OR)|\x89PNG|RIFF....WEBP|....ftyp(?:he[iv][cxms]|m[is]f1|avi[fs]))/s;
const DATE_TAGS = ['DateTimeOriginal', 'DateTimeDigitized', 'DateTime'];
const WIDTH_TAGS = ['PixelXDimension', 'ImageWidth'];
const HEIGHT_TAGS = ['PixelYDimension', 'ImageLength'];
const ISO_TAGS = ['ISOSpeedRatings', 'PhotographicSensitivity', 'ISOSpeed'];
const WANTED = [...DATE_TAGS, ...WIDTH_TAGS, ...HEIGHT_TAGS, ...ISO_TAGS, 'Make', 'Model', 'LensModel'];
const TIFF_MAGIC = 42;
const TIFF_ENTRY_BYTES = 12;

/** Gives no tags for a file that is no picture, and throws for a picture that is damaged. */
export async function readPhotoTags(entry: Entry): Promise<Tags> {
  const { default: reader } = await import('exifreader');
  return withRegularFile(entry, (fd) => {
    const view = PagedView.open(fd, IMAGE_START);
    if (view === undefined) return {};
    const isTiff = [0x4949, 0x4d4d].includes(view.getUint16(0));
    if (isTiff) {
      const isLittleEndian = view.getUint8(0) === 0x49;
      // Olympus and Panasonic raw files are TIFF with another number here.
      view.setUint16(2, TIFF_MAGIC, isLittleEndian);
      const table = view.getUint32(4, isLittleEndian);
      const isWhole =
        table + 2 <= view.byteLength &&
        table + TIFF_ENTRY_BYTES * view.getUint16(table, isLittleEndian) <= view.byteLength;
      if (!isWhole) throw new Error('the file is cut short');
    }
    const tags = reader.loadView(view, {
      expanded: true,
      includeOffsets: true,
      includeTags: { exif: WANTED, file: true },
    });
    const photo = pick(tags);
    if (photo.date === undefined && tags.metadataRange?.complete === false) throw new Error('the file is cut short');
    if (photo.date === undefined && photo.width === undefined && !tags.file?.FileType?.value.match(/png|webp/)) {
      throw new Error('no picture was found in it');
    }
    return photo;
  });
}

function pick(tags: ExpandedTags): Tags {
  const exif = (tags.exif ?? {}) as Record<string, { value?: unknown } | undefined>;
  const values = (names: string[]): unknown[] => names.map((name) => [exif[name]?.value].flat()[0]);
  const text = (name: string): string | undefined => cleanText(values([name])[0]);
  const number = (candidates: unknown[]): number | undefined =>
    candidates.find((value) => typeof value === 'number' && value > 0) as number | undefined;
  return {
    date: values(DATE_TAGS).map(parseDate).find(Boolean),
    make: text('Make'),
    model: text('Model'),
    lens: text('LensModel'),
    iso: number(values(ISO_TAGS)),
    // An editor that resizes a picture may leave the old size in Exif.
    width: number([tags.file?.['Image Width']?.value, ...values(WIDTH_TAGS)]),
    height: number([tags.file?.['Image Height']?.value, ...values(HEIGHT_TAGS)]),
  };
}

/** The camera's clock goes into the UTC fields, where no time zone or summer time can move it. */
function parseDate(value: unknown): Date | undefined {
  const [, year, month, day, time] = /^(\d{4})\D(\d\d)\D(\d\d)\D(\d\d:\d\d:\d\d)/.exec(cleanText(value) ?? '') ?? [];
  const date = new Date(`${year}-${month}-${day}T${time}Z`);
  // A camera whose clock was never set writes zeros.
  return date.getUTCDate() === Number(day) ? date : undefined;
}
