import { expect, test } from 'vitest';
import { compressionOfData } from '../src/compression/compression.js';
import { decoderFor } from '../src/text/encoding.js';
import { openText } from '../src/text/text.js';

function open(content: string | Buffer, encoding?: string) {
  const blocks = [Buffer.from(content)];
  return openText({ read: async () => blocks.pop(), close: () => {} }, 't', 'test', encoding, { holds: 'table' });
}

const hex = (digits: string) => Buffer.from(digits, 'hex');

test.for([
  ['cp949', '8c63b9e6', '똠방'],
  ['EUC-KR', '8c63', '똠'],
  ['cp850', '4d816e7a', 'Münz'],
  ['cp437', 'e1', 'ß'],
  ['windows-1252', '80', '€'],
  // These bytes are UTF-8 too, for ģ.
  ['gbk', 'c4a3', '模'],
  ['utf-16le', '7167ac4e', '東京'],
  ['utf-16be', '67714eac', '東京'],
  ['cp850', 'efbbbfc3bc', 'ü'],
  ['cp850', 'fffefc00', 'ü'],
])('with the name %s, %s is %s, unless a BOM says otherwise', async ([name, digits, expected]) => {
  const text = await open(hex(digits), name);
  expect(text.decode(text.sample)).toBe(expected);
});

test.for([
  ['cp949', '8c'],
  ['shift_jis', '8220'],
  ['windows-1253', 'aa'],
  ['utf-8', 'ff'],
  ['utf-16le', '00d84100'],
  ['utf-16le', '410042'],
])('what %s does not have is an error: %s', async ([name, digits]) => {
  const text = await open(hex(digits), name);
  expect(() => text.decode(text.sample)).toThrow(`t: is not valid ${name}`);
});

test.for(['klingon', 'base64', 'utf-32le', 'constructor'])('%s is no encoding that can be read', async (name) => {
  await expect(open('a', name)).rejects.toThrow(/expected an encoding/);
});

test('a sample ends between characters', async () => {
  const text = await open(hex('8c638c630a'.repeat(20_000)), 'cp949');
  expect(text.decode(text.sample)).toMatch(/^(똠똠\n)+$/);
});

test('with no name, bytes that are not UTF-8 are kept', () => {
  expect(decoderFor('bytes')(hex('63e9'))).toBe('c\udce9');
});

test.for([
  ['PK\x03\x04....xl/workbook.xml', /Excel workbook/],
  ['PK\x03\x04..mimetypeapplication/vnd.oasis.opendocument.spreadsheet', /OpenDocument/],
  ['PAR1\x15\x04', /Parquet/],
  [`${'\0'.repeat(257)}ustar\0`, /tar archive/],
  [Buffer.from('名前,都市\n', 'utf16le'), /NUL bytes and no BOM.*--encoding utf-16le/],
] as const)('what is not text is refused, case %#', async ([content, message]) => {
  await expect(open(content)).rejects.toThrow(message);
});

test.for(['PAR1,PAR2\n1,2\n', 'PK,name\n1,a\n', 'BM,GIF89a\n', 'P*M,x\n'])('%j is text', async (content) => {
  expect((await open(content)).sample.toString()).toBe(content);
});

test('a stray NUL is text once the encoding is named', async () => {
  expect((await open('a\0\n', 'utf-8')).sample).toHaveLength(3);
});

test('zstd data may start with any of the 16 skippable frames', () => {
  const names = Array.from(
    { length: 18 },
    (_, index) => compressionOfData(Buffer.of(0x4f + index, 0x2a, 0x4d, 0x18))?.name,
  );
  expect(names).toEqual([undefined, ...Array(16).fill('zstd'), undefined]);
});
