// Files with a camera's structure and dates. Their picture data is random, as no contender decodes it.
import { randomBytes } from 'node:crypto';

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800;
const TIFF = { ascii: 2, long: 4, exifFolder: 0x8769, dateTimeOriginal: 0x9003, createDate: 0x9004 };
const JPEG = { start: 0xffd8, exif: 0xffe1, frame: 0xffc0, scan: 0xffda, end: 0xffd9 };

export function makePhoto(taken: Date, size: number): Buffer {
  const date = Buffer.from(`${taken.toISOString().slice(0, 19).replaceAll('-', ':').replace('T', ' ')}\0`);
  const [firstFolderAt, exifFolderAt, dateAt] = [8, 26, 56];
  const tiff = [
    ...[Buffer.from('MM\0*'), uint32(firstFolderAt)],
    tiffFolder([TIFF.exifFolder, TIFF.long, 1, exifFolderAt]),
    tiffFolder(
      [TIFF.dateTimeOriginal, TIFF.ascii, date.length, dateAt],
      [TIFF.createDate, TIFF.ascii, date.length, dateAt + date.length],
    ),
    ...[date, date],
  ];
  return Buffer.concat([
    uint16(JPEG.start),
    segment(JPEG.exif, Buffer.from('Exif\0\0'), ...tiff),
    // 8 bits, 3000 by 4000, one component.
    segment(JPEG.frame, Buffer.of(8), uint16(3000), uint16(4000), Buffer.of(1, 1, 0x11, 0)),
    segment(JPEG.scan, Buffer.of(1, 1, 0, 0, 63, 0)),
    // As text, since the byte 0xff would start a marker.
    Buffer.from(randomBytes(size / 2).toString('hex')),
    uint16(JPEG.end),
  ]);
}

/** QuickTime, with the header after the data, where cameras put it. */
export function makeVideo(taken: Date, size: number): Buffer {
  const time = uint32(taken.getTime() / 1000 + SECONDS_FROM_1904_TO_1970);
  const [version, timeScale, duration] = [uint32(0), uint32(1000), uint32(5000)];
  return Buffer.concat([
    atom('ftyp', Buffer.from('qt  '), version, Buffer.from('qt  ')),
    atom('mdat', randomBytes(size)),
    atom('moov', atom('mvhd', version, time, time, timeScale, duration, Buffer.alloc(80))),
  ]);
}

function tiffFolder(...fields: [tag: number, type: number, count: number, value: number][]): Buffer {
  const rows = fields.flatMap(([tag, type, count, value]) => [uint16(tag), uint16(type), uint32(count), uint32(value)]);
  return Buffer.concat([uint16(fields.length), ...rows, uint32(0)]);
}

function segment(marker: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([uint16(marker), uint16(body.length + 2), body]);
}

function atom(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([uint32(body.length + 8), Buffer.from(type), body]);
}

function uint16(value: number): Buffer {
  return uint32(value).subarray(2);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
