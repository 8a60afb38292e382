import type { MediaFile } from './media-file.js';

/** One of the boxes that MP4, MOV, CR3 and JPEG XL are made of. `start` and `end` enclose its content. */
export interface Box {
  /** Four letters, or for a `uuid` box its identifier in hex. */
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

const HEADER_BYTES = 8;
const LONG_SIZE_BYTES = 8;
const UUID_BYTES = 16;
// A fragmented video has thousands, and its tags come first.
const MAX_BOXES = 100;

/** The boxes in `parent`, or at the top of the file. */
export async function listBoxes(
  file: MediaFile,
  parent: Omit<Box, 'type'> = { start: 0, end: file.size },
): Promise<Box[]> {
  const boxes: Box[] = [];
  for (let at = parent.start; at + HEADER_BYTES <= parent.end && boxes.length < MAX_BOXES;) {
    const header = await file.read(at, HEADER_BYTES + LONG_SIZE_BYTES + UUID_BYTES);
    const isLong = header.readUInt32BE() === 1 && header.length >= HEADER_BYTES + LONG_SIZE_BYTES;
    const size = isLong ? Number(header.readBigUInt64BE(HEADER_BYTES)) : header.readUInt32BE() || parent.end - at;
    let length = HEADER_BYTES + (isLong ? LONG_SIZE_BYTES : 0);
    let type = header.toString('latin1', 4, HEADER_BYTES);
    if (type === 'uuid') type = header.toString('hex', length, (length += UUID_BYTES));
    if (size < length) break;
    boxes.push({ type, start: at + length, end: Math.min(at + size, parent.end) });
    at += size;
  }
  return boxes;
}

/** The boxes in the first of `boxes` that has this type. */
export async function boxesIn(file: MediaFile, boxes: readonly Box[], type: string): Promise<Box[]> {
  const parent = boxes.find((box) => box.type === type);
  return parent ? listBoxes(file, parent) : [];
}
