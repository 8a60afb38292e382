import { listBoxes } from '../read/boxes.js';
import type { MediaFile } from '../read/media-file.js';
import { PagedView } from '../read/paged-view.js';
import { readJpegXl, readPhoto } from './photo.js';
import { readMp4 } from './mp4.js';
import { readSonyXml, readTakeout, readXmpSidecar } from './sidecar.js';
import { readPng } from './png.js';
import { readCr3, readRaf } from './raw.js';
import type { CameraTags } from '../values/tags.js';
import { readTiff } from './tiff.js';
import { readAvi, readVideo } from './video.js';

type FormatReader = (file: MediaFile) => Promise<CameraTags> | CameraTags;

// A view of a whole photo counts as megabytes of memory, and the garbage collections then take longer than the tags.
const JPEG_START_BYTES = 256 * 1024;
const JPEG_END = Buffer.of(0xff, 0xd9);
const WEBP_SIDE_BITS = 14;
const WEBP_SIDE = 2 ** WEBP_SIDE_BITS - 1;

// A file is known by its first bytes, as extensions are often wrong. The first row that fits is taken.
const FORMATS: readonly (readonly [magic: RegExp, read: FormatReader])[] = [
  [/^\xff\xd8/, readJpeg],
  [/^\x89PNG/, (file) => readPng(new PagedView(file))],
  [/^\0\0\0\x0cJXL /, async (file) => readJpegXl(new PagedView(file), await listBoxes(file))],
  [/^....ftyp(?:he[iv][cxms]|mif1|avif)/s, readHeif],
  [/^RIFF....WEBP/s, readWebp],
  [/^(?:II(?:\*\0|RO|RS|U\0)|MM(?:\0\*|OR))/, (file) => readTiff(new PagedView(file))],
  [/^FUJIFILMCCD-RAW/, readRaf],
  [/^....ftypcrx /s, readCr3],
  [/^(?:\xef\xbb\xbf)?(?:<\?[^>]*>\s*)*<x:xmpmeta/, readXmpSidecar],
  [/^(?:\xef\xbb\xbf)?\s*\{\s*"/, readTakeout],
  [/^<\?xml[^>]*>\s*<NonRealTimeMeta/, readSonyXml],
  // MOV, MP4 and sequences of HEIF pictures. Old files start with any of their boxes.
  [/^(?:....(?:ftyp|mdat)|\0...(?:moov|wide|free|skip|pnot))/s, readMp4],
  [/^RIFF....AVI /s, readAvi],
  // Matroska, Windows Media, and AVCHD, whose packets have a G as their fifth byte.
  [/^(?:\x1a\x45\xdf\xa3|\x30\x26\xb2\x75|....G\x40.{190}G)/s, readVideo],
];

/** Gives no tags for a file that is no picture or video, and throws for one that is damaged. */
export async function readCameraTags(file: MediaFile): Promise<CameraTags> {
  const format = FORMATS.find(([magic]) => file.startsWith(magic));
  return format ? format[1](file) : {};
}

async function readJpeg(file: MediaFile): Promise<CameraTags> {
  const tags = await readPhoto(new PagedView(file, 0, JPEG_START_BYTES), () => new PagedView(file));
  if (isEmpty(tags) && !(await file.read(file.size - 2, 2)).equals(JPEG_END)) throw new Error('the file is cut short');
  return tags;
}

async function readHeif(file: MediaFile): Promise<CameraTags> {
  const tags = await readPhoto(new PagedView(file));
  if (isEmpty(tags)) throw new Error('no picture was found in it');
  return tags;
}

/** ExifReader gives no size for the two simple kinds of WebP, which have no tags. */
async function readWebp(file: MediaFile): Promise<CameraTags> {
  const { head } = file;
  const kind = head.toString('latin1', 12, 16);
  if (kind === 'VP8 ') return { width: head.readUInt16LE(26) & WEBP_SIDE, height: head.readUInt16LE(28) & WEBP_SIDE };
  if (kind !== 'VP8L') return readPhoto(new PagedView(file));
  const sides = head.readUInt32LE(21);
  return { width: (sides & WEBP_SIDE) + 1, height: ((sides >> WEBP_SIDE_BITS) & WEBP_SIDE) + 1 };
}

function isEmpty(tags: CameraTags): boolean {
  return Object.values(tags).every((value) => value === undefined);
}
