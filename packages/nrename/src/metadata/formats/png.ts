import { loadZlib } from '@npaths/core/internal';
import type { PagedView } from '../read/paged-view.js';
import { readExif, readPhoto } from './photo.js';
import type { CameraTags } from '../values/tags.js';

const SIGNATURE_BYTES = 8;
// A chunk's length, type and checksum.
const FRAME_BYTES = 12;
const TEXT_TYPES = new Set(['tEXt', 'zTXt', 'iTXt'].map((type) => Buffer.from(type).readUInt32BE()));
const RAW_PROFILE = /^(tEXt|zTXt)Raw profile type (?:exif|APP1)\0/i;
const MAX_PROFILE_BYTES = 16 * 1024 * 1024;

export async function readPng(view: PagedView): Promise<CameraTags> {
  const texts = loadTextChunks(view);
  const tags = await readPhoto(view);
  const exif = texts.map(exifInTextChunk).find(Boolean);
  const older = exif && (await readExif(exif));
  return older?.date ? { ...older, width: tags.width, height: tags.height } : tags;
}

function loadTextChunks(view: PagedView): Buffer[] {
  const chunks: Buffer[] = [];
  for (let start = SIGNATURE_BYTES, end; start + FRAME_BYTES <= view.byteLength; start = end) {
    const type = view.getUint32(start + 4);
    end = start + FRAME_BYTES + view.getUint32(start);
    // Zeros follow where a recovered or half-copied file ends.
    if (type === 0) break;
    if (!TEXT_TYPES.has(type)) continue;
    view.load(start, end);
    chunks.push(Buffer.from(view.buffer).subarray(start, end));
  }
  return chunks;
}

/**
 * The EXIF in a text chunk of a PNG, where ImageMagick and others put it as hex digits before PNG had a chunk for it.
 * ExifReader reads only one of the forms in use.
 */
function exifInTextChunk(chunk: Buffer): Buffer | undefined {
  // Between its length and its checksum.
  const content = chunk.subarray(4, -4);
  const [header, type] = RAW_PROFILE.exec(content.toString('latin1', 0, 32)) ?? [];
  if (header === undefined) return undefined;
  const text =
    type === 'zTXt'
      ? loadZlib().inflateSync(content.subarray(header.length + 1), { maxOutputLength: MAX_PROFILE_BYTES })
      : content.subarray(header.length);
  // Its first lines are a name and a length.
  const digits = text
    .toString('latin1')
    .replace(/^\s*\w+\s+\d+\s/, '')
    .replace(/\s/g, '');
  const bytes = Buffer.from(digits, 'hex');
  const tiffStart = bytes.toString('latin1', 0, 16).search(/II\*\0|MM\0\*/);
  return tiffStart === -1 ? undefined : bytes.subarray(tiffStart);
}
