import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBytes } from '../../src/paths/bytes.js';
import { extensionStart } from '../../src/paths/name.js';
import { sortByBytes, sortNaturally } from '../../src/paths/natural-order.js';

test.for([
  ['a.jpg', 'a (1).jpg', 'a (2).jpg', 'a (10).jpg'],
  ['a', 'a/b', 'a/b/c', 'a/c', 'a b', 'a-b/a'],
  ['x.log', 'x.log.2', 'x.log.10'],
  ['a.tar.gz', 'a-1.tar.gz'],
  ['01/z', '1/a', '2'],
  ['9'.repeat(254), '1'.repeat(255), '1'.repeat(600)],
  ['B', 'a', '\uffff', '😀', '\udcff'],
])('%s comes first', (sorted) => {
  expect(sortNaturally(sorted.toReversed(), String)).toEqual(sorted);
});

/** The plain way to the same order. */
function compareNaturally(one: string, other: string) {
  const compareLists = (ours, theirs, compare) =>
    ours
      .slice(0, theirs.length)
      .map((item, index) => compare(item, theirs[index]))
      .find(Boolean) ?? ours.length - theirs.length;
  const tokens = (text: string) =>
    toBytes(text)
      .toString('latin1')
      .match(/\d+|\D/g) ?? [];
  const compareTokens = (a, b) =>
    /\d/.test(a) && /\d/.test(b) ? Number(BigInt(a) - BigInt(b)) : a.charCodeAt(0) - b.charCodeAt(0);
  const halves = (name: string) => [name.slice(0, extensionStart(name)), name.slice(extensionStart(name))].map(tokens);
  const comparePadding = (a, b) => (a < b ? -1 : Number(a > b));
  return compareLists(one.split('/'), other.split('/'), (a, b) => {
    const byValue = compareLists(halves(a), halves(b), (x, y) => compareLists(x, y, compareTokens));
    return byValue || compareLists(tokens(a), tokens(b), comparePadding);
  });
}

test('sorting by keys agrees with a comparator', () => {
  const path = fc
    .array(fc.constantFrom('a', 'B', '0', '1', '9', '.', '/', ' ', 'é', '\udce9', '.gz'), { maxLength: 7 })
    .map((parts) => parts.join(''));
  const property = fc.property(fc.array(path, { maxLength: 300, size: 'max' }), (paths) => {
    expect(sortNaturally(paths, String)).toEqual(paths.toSorted(compareNaturally));
    expect(sortByBytes(paths, String)).toEqual(
      paths.toSorted((one, other) => Buffer.compare(toBytes(one), toBytes(other))),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('equal keys keep their order', () => {
  const items = Array.from({ length: 10_000 }, (_, index) => index);
  expect(sortNaturally(items, (item) => `k${item % 3}`)).toEqual(
    items.toSorted((one, other) => (one % 3) - (other % 3)),
  );
});
