import fc from 'fast-check';
import { expect, test } from 'vitest';
import { borrowBlock } from '../../src/content/block-pool.js';
import { createLineScanner, PlainLineScanner } from '../../src/content/text/scanner.js';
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
      const [fast, plain] = [createLineScanner('bytes'), new PlainLineScanner('bytes')].map((scanner) => [
        scanner.scan(block, from, Math.max(from, length - drop), limit),
        scanner.found,
      ]);
      expect(fast).toEqual(plain);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
