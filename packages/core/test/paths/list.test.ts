import { expect, test } from 'vitest';
import { utf16be, utf16le } from '#support/encodings';
import { toBytes } from '../../src/paths/bytes.js';
import { ListParser, parseList } from '../../src/paths/list.js';

test.for([
  ['lines', toBytes('a\n\n b \nc'), ['a', ' b ', 'c'], '\n'],
  ['NULs', toBytes('a\nb\0\0c\r\0'), ['a\nb', 'c\r'], '\0'],
  ['a BOM and CRLF', toBytes('\ufeffé\r\n\r\nb\r\nc'), ['é', 'b', 'c'], '\n'],
  ['a CR that only one line has', toBytes('Icon\r\nb\n'), ['Icon\r', 'b'], '\n'],
  ['UTF-16', utf16le('😀\r\nb\r\n'), ['😀', 'b'], '\n'],
  ['big-endian UTF-16 with NULs', utf16be('a\0b\0'), ['a', 'b'], '\0'],
  ['a name that starts like a BOM', toBytes('\ufeffa\0'), ['\ufeffa'], '\0'],
  ['raw bytes', toBytes('\udce9\n😀\udcf0'), ['\udce9', '😀\udcf0'], '\n'],
] as const)('%s, whole or byte by byte', ([, bytes, paths, delimiter]) => {
  expect(parseList(bytes)).toEqual({ paths, delimiter });
  const parser = new ListParser(false);
  for (const byte of bytes) parser.push(Buffer.of(byte));
  expect(parser.end()).toEqual({ paths, delimiter });
});

test('the limit on a path is in bytes', () => {
  expect(parseList(Buffer.from('é'.repeat(32768))).paths).toHaveLength(1);
  expect(() => parseList(Buffer.from(`${'é'.repeat(32768)}x\n`))).toThrow(/too long/);
});

test('a NUL after megabytes of lines is not passed on inside a path', () => {
  expect(() => parseList(Buffer.from(`${'a\n'.repeat(1e6)}b\0`))).toThrow(/too long/);
});

test('a taker gets the whole records of a plain list, and none of a list with CRLF', () => {
  const parse = (pieces) => {
    const offered = [];
    const parser = new ListParser(false, (bytes) => ({
      count: offered.push(String(bytes)),
      rest: Buffer.from('left\n'),
    }));
    for (const piece of pieces) parser.push(Buffer.from(piece));
    return { offered, last: parser.end().paths.slice(-3) };
  };
  expect(parse([`${'a\n'.repeat(40_000)}b`, 'c\nd\ne\nf'])).toEqual({ offered: ['d\ne\n'], last: ['bc', 'left', 'f'] });
  expect(parse(['a\r\n'.repeat(40_000), 'c\r\nd\r\n'])).toEqual({ offered: [], last: ['a', 'c', 'd'] });
});
