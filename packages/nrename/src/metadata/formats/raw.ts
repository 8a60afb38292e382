import { boxesIn, listBoxes } from '../read/boxes.js';
import type { MediaFile } from '../read/media-file.js';
import { PagedView } from '../read/paged-view.js';
import { readPhoto } from './photo.js';
import type { CameraTags } from '../values/tags.js';

const RAF_JPEG_POINTER = 84;
const RAF_RECORDS_POINTER = 92;
const RAF_CROPPED_SIZE = 0x111;
const CANON_BOX = '85c0b687820f11e08111f4ce462b6a48';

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
  const boxes = await boxesIn(file, await boxesIn(file, await listBoxes(file), 'moov'), CANON_BOX);
  const readBox = (type: string): Promise<CameraTags> => {
    const box = boxes.find((one) => one.type === type);
    if (box === undefined) throw new Error(`it has no ${type} box`);
    return readPhoto(new PagedView(file, box.start, box.end - box.start));
  };
  const { make, model, editDate, width, height } = await readBox('CMT1');
  const shot = await readBox('CMT2');
  return { ...shot, make, model, editDate, width: shot.width ?? width, height: shot.height ?? height };
}
