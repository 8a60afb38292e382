import type { MediaFile } from './media-file.js';
import { PagedView } from './paged-view.js';
import { readPhoto } from './photo.js';
import type { CameraTags } from './tags.js';

const RAF_JPEG_POINTER = 84;
const RAF_RECORDS_POINTER = 92;
const RAF_CROPPED_SIZE = 0x111;
const BOX_HEADER_BYTES = 8;
const UUID_BYTES = 16;

/** Fujifilm's RAF. Its tags are in a JPEG preview, and the size of the picture is in a list of records. */
export async function readRaf(file: MediaFile): Promise<CameraTags> {
  const { head } = file;
  const preview = new PagedView(file, head.readUInt32BE(RAF_JPEG_POINTER), head.readUInt32BE(RAF_JPEG_POINTER + 4));
  const tags = await readPhoto(preview);
  const records = new PagedView(
    file,
    head.readUInt32BE(RAF_RECORDS_POINTER),
    head.readUInt32BE(RAF_RECORDS_POINTER + 4),
  );
  for (let at = 4; at + 8 <= records.byteLength; at += 4 + records.getUint16(at + 2)) {
    if (records.getUint16(at) === RAF_CROPPED_SIZE)
      return { ...tags, height: records.getUint16(at + 4), width: records.getUint16(at + 6) };
  }
  return { ...tags, width: undefined, height: undefined };
}

/** Canon's CR3. It is built like a video, and has two small TIFF files in it: one on the camera, one on the shot. */
export async function readCr3(file: MediaFile): Promise<CameraTags> {
  const { head } = file;
  const canonBoxes = findBox(head, 'uuid', findBox(head, 'moov', 0).start).start + UUID_BYTES;
  const readBox = (type: string): Promise<CameraTags> => {
    const { start, length } = findBox(head, type, canonBoxes);
    return readPhoto(new PagedView(file, start, length));
  };
  const { make, model, editDate, width, height } = await readBox('CMT1');
  const shot = await readBox('CMT2');
  return { ...shot, make, model, editDate, width: shot.width ?? width, height: shot.height ?? height };
}

/** The content of the first box of this type, among those that follow one another from `from`. */
function findBox(bytes: Buffer, type: string, from: number): { start: number; length: number } {
  for (let at = from; at + BOX_HEADER_BYTES <= bytes.length;) {
    const length = bytes.readUInt32BE(at) - BOX_HEADER_BYTES;
    if (length < 0) break;
    const start = at + BOX_HEADER_BYTES;
    if (bytes.toString('latin1', at + 4, start) === type) return { start, length };
    at = start + length;
  }
  throw new Error(`it has no ${type} box`);
}
