import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathOf, sortNaturally } from '@npaths/core/internal/paths';
import { compactIfScattered } from '../../src/select/compact.js';
import { inNaturalOrder } from '../../src/select/path-order.js';

test('sorting series by their ends agrees with sorting every path', () => {
  const series = fc.tuple(
    fc.constantFrom('', 'a/', 'a/f05/', 'a/f05.d/', 'a2/', 'a10/'),
    fc.constantFrom('f', 'g', 'f0'),
    fc.nat(20),
    fc.integer({ min: 1, max: 30 }),
    fc.constantFrom(1, 2),
  );
  const property = fc.property(fc.array(series, { maxLength: 6 }), (all) => {
    const items = all.flatMap(([dir, start, first, length, width]) =>
      Array.from({ length }, (_, index) => ({ dir, name: start + String(first + index).padStart(width, '0') })),
    );
    const positions = (sorted) => sorted.map((item) => items.indexOf(item));
    expect(positions(inNaturalOrder(items))).toEqual(positions(sortNaturally(items, pathOf)));
  });
  fc.assert(property, { seed: 9, numRuns: 1000 });
});

test('only the first path of each series is put together to sort', () => {
  let joins = 0;
  const counted = (dir: string) => ({ toString: () => (joins++, dir), startsWith: () => false });
  const items = ['b/', 'a/']
    .map(counted)
    .flatMap((dir) => Array.from({ length: 9 }, (_, n) => ({ dir, name: `f${n}` })));
  const sorted = inNaturalOrder(items);
  expect(joins).toBe(2);
  expect(sorted.map(pathOf)).toEqual(items.map(pathOf).sort());
});

test('scattered entries are copied with all that they hold, and others are left', () => {
  const count = 30_000;
  const sorted = Array.from({ length: count }, (_, n) => ({ dir: '', name: `é\udce9${n}`, folder: n % 3 }));
  Object.assign(sorted[7], { facts: new Map([['size', 1]]) });
  const shuffled = sorted.map((_, n) => sorted[(n * 7919) % count]);
  const copies = compactIfScattered(sorted, shuffled);
  expect(copies[0]).not.toBe(sorted[0]);
  expect(JSON.stringify(copies)).toBe(JSON.stringify(sorted));
  expect(copies[7].facts).toBe(sorted[7].facts);
  expect(compactIfScattered(sorted, sorted.toReversed())).toBe(sorted);
});
