import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvScanner } from '../src/table/csv-scanner.js';
import { createLineScanner, PlainLineScanner, prepareSimd } from '../src/text/scanner.js';

test('the SIMD scanner agrees with the plain one', () => {
  prepareSimd(Infinity);
  // Not from the pool, whose order depends on the tests that ran before.
  const block = Buffer.from(createLineScanner('bytes')['memory']);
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
      const [fast, plain] = [createLineScanner('bytes'), new PlainLineScanner('bytes')].map((scanner) => [
        scanner.scan(block, from, Math.max(from, length - drop), limit),
        scanner.found,
      ]);
      expect(fast).toEqual(plain);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test('CSV records are the same whether they are found one at a time or, as lines where they can be, many', () => {
  const dialect = { delimiter: ',', quoting: 'lenient', opensAfterSpaces: true, hasCrLineEnds: false } as const;
  const text = fc
    .array(fc.constantFrom('\n', 'x\n'.repeat(5), ',', ' ', '"'), { maxLength: 40, size: 'max' })
    .map((parts) => Buffer.from(parts.join('')));
  let linesWereScanned = false;
  const property = fc.property(text, fc.integer({ min: 1, max: 40 }), (bytes, size) => {
    const [single, many] = [1, 8].map((limit) => {
      const scanner = new CsvScanner('bytes', dialect);
      const ends = new Map();
      for (let at = 0, count = 0; at < bytes.length;) {
        const to = Math.min(bytes.length, at + size);
        const end = scanner.scan(bytes, at, to, limit);
        if (end !== -1) ends.set((count += scanner.found), end);
        at = scanner.found === limit ? end : to;
      }
      linesWereScanned ||= scanner['lines']?.found === limit;
      return { ends, state: [Math.max(...ends.keys()), scanner.line, scanner.openQuoteLine] };
    });
    expect(many.state).toEqual(single.state);
    expect([...single.ends]).toEqual(expect.arrayContaining([...many.ends]));
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
  expect(linesWereScanned).toBe(true);
});
