import type { PagedView } from '../read/paged-view.js';
import { readPhoto } from './photo.js';
import type { CameraTags } from '../values/tags.js';

/** The whole numbers of one image file directory, by tag. */
type Directory = Map<number, number[]>;

const TIFF_MAGIC = 42;
const PANASONIC_MAGIC = 85;
const CR2_MARK = 0x4352;
const ENTRY_BYTES = 12;
const MAX_VALUES = 16;
// The types SHORT, LONG and IFD.
const BYTES_BY_TYPE: Partial<Record<number, number>> = { 3: 2, 4: 4, 13: 4 };
const TAG = { subfileType: 0xfe, width: 0x100, height: 0x101, subDirectories: 0x14a };
const PANASONIC_TAG = { top: 4, left: 5, bottom: 6, right: 7, iso: 0x17 };

/** TIFF, and the raw formats built on it. ExifReader reads only their first picture, which is mostly a thumbnail. */
export async function readTiff(view: PagedView): Promise<CameraTags> {
  const isLittleEndian = view.getUint8(0) === 0x49;
  const magic = view.getUint16(2, isLittleEndian);
  const first = readDirectory(view, view.getUint32(4, isLittleEndian), isLittleEndian);
  if (first === undefined) throw new Error('the file is cut short');
  // Olympus and Panasonic put another number here.
  view.setUint16(2, TIFF_MAGIC, isLittleEndian);
  const tags = await readPhoto(view);
  if (magic === PANASONIC_MAGIC) return { ...tags, ...panasonicTags(first) };
  // The first picture of a CR2 is a preview that is not marked as one, and its EXIF has the right size.
  if (view.getUint16(8) === CR2_MARK) return tags;
  const others = (first.get(TAG.subDirectories) ?? []).map((offset) => readDirectory(view, offset, isLittleEndian));
  const main = [first, ...others].find((one) => one?.has(TAG.width) && !one.get(TAG.subfileType)?.[0]);
  return main ? { ...tags, width: main.get(TAG.width)![0], height: main.get(TAG.height)?.[0] } : tags;
}

function panasonicTags(directory: Directory): CameraTags {
  const valueOf = (tag: number): number => directory.get(tag)?.[0] ?? 0;
  const { top, left, bottom, right, iso } = PANASONIC_TAG;
  return {
    width: valueOf(right) - valueOf(left) || undefined,
    height: valueOf(bottom) - valueOf(top) || undefined,
    iso: valueOf(iso) || undefined,
  };
}

/** Gives nothing if the directory lies beyond the end of the file. */
function readDirectory(view: DataView, offset: number, isLittleEndian: boolean): Directory | undefined {
  if (offset + 2 > view.byteLength) return undefined;
  const end = offset + 2 + ENTRY_BYTES * view.getUint16(offset, isLittleEndian);
  if (end > view.byteLength) return undefined;
  const directory: Directory = new Map();
  for (let entry = offset + 2; entry < end; entry += ENTRY_BYTES) {
    const bytes = BYTES_BY_TYPE[view.getUint16(entry + 2, isLittleEndian)];
    const count = view.getUint32(entry + 4, isLittleEndian);
    if (bytes === undefined || count > MAX_VALUES) continue;
    const start = bytes * count <= 4 ? entry + 8 : view.getUint32(entry + 8, isLittleEndian);
    if (start + bytes * count > view.byteLength) continue;
    const read = (at: number): number => view[bytes === 2 ? 'getUint16' : 'getUint32'](at, isLittleEndian);
    directory.set(
      view.getUint16(entry, isLittleEndian),
      Array.from({ length: count }, (_, index) => read(start + index * bytes)),
    );
  }
  return directory;
}
