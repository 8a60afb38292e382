import fc from 'fast-check';
import { expect, test } from 'vitest';
import { borrowBlock } from '../../src/content/block-pool.js';
import { joinFields, splitFields } from '../../src/content/text/csv.js';
import { createScanner, PlainLineScanner } from '../../src/content/text/scanner.js';
import { loadSimd } from '../../src/content/text/simd.js';

test('the SIMD scanner agrees with the plain one', () => {
  const block = borrowBlock();
  expect(block.buffer).toBe(loadSimd().memory.buffer);
  const text = fc
    .array(fc.constantFrom('\n', 'x', 'y'.repeat(70)), { maxLength: 200, size: 'max' })
    .map((parts) => parts.join(''));
  const property = fc.property(
    text,
    fc.nat(90),
    fc.nat(90),
    fc.oneof(fc.integer({ min: 1, max: 60 }), fc.constant(Infinity)),
    (content, skip, drop, limit) => {
      const length = block.write(content);
      const from = Math.min(skip, length);
      const [fast, plain] = [createScanner('bytes'), new PlainLineScanner('bytes')].map((scanner) => [
        scanner.scan(block, from, Math.max(from, length - drop), limit),
        scanner.found,
      ]);
      expect(fast).toEqual(plain);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

const field = fc
  .array(fc.constantFrom('a', '"', ',', '\n', '\r', 'Ċ', '∢'), { maxLength: 4 })
  .map((parts) => parts.join(''));
const table = fc.array(fc.array(field, { minLength: 1, maxLength: 3 }));

test.for(['bytes', 'utf-16le', 'utf-16be'] as const)(
  'CSV in %s reads back as written, wherever blocks end',
  (encoding) => {
    const encode = (text: string) => {
      const bytes = Buffer.from(text, encoding === 'bytes' ? 'utf8' : 'utf16le');
      return encoding === 'utf-16be' ? bytes.swap16() : bytes;
    };
    const property = fc.property(table, fc.constantFrom(2, 4, 6, 100), (rows, blockSize) => {
      const records = rows.map((row) => joinFields(row, ','));
      expect(records.map((record) => splitFields(record, ','))).toEqual(rows);
      const bytes = encode(records.map((record) => `${record}\n`).join(''));
      const scanner = createScanner(encoding, ',');
      const ends = [];
      for (let start = 0; start < bytes.length; start += blockSize) {
        const block = bytes.subarray(start, start + blockSize);
        for (let at = 0; (at = scanner.scan(block, at, block.length, 1)) !== -1;) ends.push(start + at);
      }
      expect(ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end))).toEqual(
        records.map((record) => encode(`${record}\n`)),
      );
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  },
);

test('a quote opens only at the start of a field', () => {
  expect(splitFields('5" nail,"a"b"c, "d"', ',')).toEqual(['5" nail', 'ab"c', ' "d"']);
});
