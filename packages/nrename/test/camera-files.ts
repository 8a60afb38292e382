// The smallest files that have the layout of each format. ExifTool reads the same values from them.
import { brotliCompressSync } from 'node:zlib';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const join = (...parts: (string | Buffer)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? latin1(part) : part)));
const bigEndian = (bytes: number, ...values: number[]) =>
  Buffer.from(values.map((value) => value.toString(16).padStart(2 * bytes, '0')).join(''), 'hex');
const u16 = (...values: number[]) => bigEndian(2, ...values);
const u32 = (...values: number[]) => bigEndian(4, ...values);
const box = (type: string, ...parts: (string | Buffer)[]) => join(u32(join(...parts).length + 8), type, ...parts);
const riffChunk = (type: string, ...parts: (string | Buffer)[]) =>
  join(type, u32(join(...parts).length).reverse(), ...parts);
const segment = (marker: number, ...parts: (string | Buffer)[]) =>
  join(u16(marker, join(...parts).length + 2), ...parts);

export const TAG = {
  subfileType: 0xfe,
  width: 0x100,
  height: 0x101,
  model: 0x110,
  edited: 0x132,
  subDirectory: 0x14a,
  exif: 0x8769,
  original: 0x9003,
  digitised: 0x9004,
  zone: 0x9011,
  fraction: 0x9291,
  exifWidth: 0xa002,
};

type Directory = { [tag: number]: string | number | Directory };

export function tiff(first: Directory, magic = 'MM\0*', mark = '') {
  const write = (directory: Directory, start: number): Buffer => {
    const entries = Object.entries(directory);
    const heapStart = start + 6 + 12 * entries.length;
    let heap = Buffer.alloc(0);
    const table = entries.map(([tag, value]) => {
      if (typeof value === 'number') return join(u16(Number(tag), 4), u32(1, value));
      const offset = heapStart + heap.length;
      const isText = typeof value === 'string';
      const bytes = isText ? latin1(`${value}\0`.padEnd(6, '\0')) : write(value, offset);
      heap = join(heap, bytes);
      return join(u16(Number(tag), isText ? 2 : 4), u32(isText ? bytes.length : 1, offset));
    });
    return join(u16(entries.length), ...table, u32(0), heap);
  };
  return join(magic, u32(8 + mark.length), mark, write(first, 8 + mark.length));
}

export const shot = (date: string, more: Directory = {}) => ({ [TAG.exif]: { [TAG.original]: date, ...more } });

export const xmp = (attributes: string) =>
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description
  xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:tiff="http://ns.adobe.com/tiff/1.0/"
  xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" ${attributes}/></rdf:RDF></x:xmpmeta>`;

/** A picture of 3 by 2 pixels. `padding` counts segments of 60 kB between EXIF and the rest. */
export function jpeg(content: { exif?: Directory; xmp?: string; iptc?: [string, string]; padding?: number }) {
  const iptc =
    content.iptc &&
    join(...content.iptc.map((text, index) => join(u16(0x1c02), Buffer.of(55 + 5 * index), u16(text.length), text)));
  return join(
    u16(0xffd8),
    content.exif ? segment(0xffe1, 'Exif\0\0', tiff(content.exif)) : '',
    ...Array(content.padding ?? 0).fill(segment(0xffe9, Buffer.alloc(60_000))),
    content.xmp ? segment(0xffe1, 'http://ns.adobe.com/xap/1.0/\0', xmp(content.xmp)) : '',
    iptc ? segment(0xffed, 'Photoshop 3.0\x008BIM', u16(0x404, 0), u32(iptc.length), iptc, '\0') : '',
    segment(0xffc0, '\x08', u16(2, 3), '\x01\x01\x11\0'),
    segment(0xffda, '\x01\x01\0\0\x3f\0'),
    '\0\xff\xd9',
  );
}

/** A picture of 3 by 2 pixels, with one more chunk. The checksums are not real. */
export function png(type: string, ...data: (string | Buffer)[]) {
  const chunk = (name: string, bytes: Buffer) => join(u32(bytes.length), name, bytes, u32(0));
  const header = chunk('IHDR', join(u32(3, 2), '\x08\0\0\0\0'));
  return join('\x89PNG\r\n\x1a\n', header, chunk(type, join(...data)), chunk('IEND', join()));
}

export const webp = (exif: Directory) =>
  riffChunk('RIFF', 'WEBP', riffChunk('VP8X', '\x08\0\0\0\x02\0\0\x01\0\0'), riffChunk('EXIF', tiff(exif)));

export const losslessWebp = (width: number, height: number) =>
  riffChunk('RIFF', 'WEBP', riffChunk('VP8L', '\x2f', u32(width - 1 + ((height - 1) << 14)).reverse(), '\0'));

export const cr3 = (camera: Directory, exif: Directory) =>
  join(
    box('ftyp', 'crx \0\0\0\x01crx isom'),
    box(
      'moov',
      box(
        'uuid',
        Buffer.from('85c0b687820f11e08111f4ce462b6a48', 'hex'),
        box('CMT1', tiff(camera)),
        box('CMT2', tiff(exif)),
      ),
    ),
  );

export function raf(preview: Buffer, width: number, height: number) {
  const records = join(u32(2), u16(0x100, 4, height + 8, width + 8), u16(0x111, 4, height, width));
  const pointers = u32(112, preview.length, 112 + preview.length, records.length, 0, 0, 0);
  return join('FUJIFILMCCD-RAW 0201'.padEnd(60, '\0'), '0100'.padEnd(24, '\0'), pointers, preview, records);
}

/** `made` is the container's time, and `keys` are Apple's, without their prefix. `more` boxes end its movie box. */
export function mov(made: string | 0, keys: Record<string, string> = {}, ...more: Buffer[]) {
  const seconds = made && (Date.parse(made) - Date.UTC(1904, 0)) / 1000;
  const entries = Object.entries(keys);
  const meta = box(
    'meta',
    box('hdlr', u32(0, 0), 'mdta', Buffer.alloc(14)),
    box(
      'keys',
      u32(0, entries.length),
      ...entries.map(([key]) => box('mdta', key.includes('.') ? key : `com.apple.quicktime.${key}`)),
    ),
    box(
      'ilst',
      ...entries.map(([, value], index) => box(u32(index + 1).toString('latin1'), box('data', u32(1, 0), value))),
    ),
  );
  const header = box('mvhd', u32(0, seconds, seconds, 600, 600), Buffer.alloc(80));
  return join(
    box('ftyp', 'qt  \0\0\0\0qt  '),
    box('mdat', Buffer.alloc(100_000)),
    box('moov', header, entries.length ? meta : '', ...more),
  );
}

export const sonyZone = (minutes: number) =>
  box(
    'uuid',
    Buffer.from('55534d5421d24fcebb88695cfac9c740', 'hex'),
    box('MTDT', u16(1, 12, 0, 11, 0xd5c4, 0, minutes & 0xffff)),
  );

export const userData = (type: string, content: string) => box('udta', box(type, content));

export const compressedJxl = (exif: Directory) =>
  join(
    box('JXL ', '\r\n\x87\n'),
    box('ftyp', 'jxl \0\0\0\0jxl '),
    box('jxlc', Buffer.from('ff0afa1f4191080601007800', 'hex'), Buffer.alloc(50_000)),
    box('brob', 'Exif', brotliCompressSync(join(u32(0), tiff(exif)))),
  );

export const takeout = (time: string) =>
  JSON.stringify(
    { creationTime: { timestamp: '1700000000' }, photoTakenTime: { timestamp: String(Date.parse(time) / 1000) } },
    null,
    2,
  );

export const avi = (date: string) =>
  riffChunk(
    'RIFF',
    'AVI ',
    riffChunk('LIST', 'hdrl', riffChunk('avih', Buffer.alloc(56)), riffChunk('IDIT', `${date}\n\0`)),
  );

/** One ID3v2.3 tag for each set of frames, and some silence. */
export function mp3(...tags: Record<string, string>[]) {
  const write = (frames: Record<string, string>) => {
    const body = join(
      ...Object.entries(frames).map(([id, text]) => {
        const bytes = /[^\0-\xff]/.test(text) ? join('\x01\xff\xfe', Buffer.from(text, 'utf16le')) : join('\0', text);
        return join(id, u32(bytes.length), u16(0), bytes);
      }),
    );
    return join('ID3\x03\0\0\0\0', Buffer.of(body.length >> 7, body.length & 127), body);
  };
  return join(...tags.map(write), ...Array(8).fill(join('\xff\xfb\x90\0', Buffer.alloc(413))));
}
