import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areInStrictOrder } from '../../src/paths/strict-order.js';

const folders = [{ key: String }, { key: (name: string) => name.toLowerCase() }];
const placesOf = (list) => list.map(([folder, name]) => ({ folder: folders[folder], name }));

test('holds for folders that are each listed forwards, or each backwards', () => {
  const places = placesOf([
    [0, 'A'],
    [0, 'a'],
    [1, 'a'],
    [1, 'B'],
  ]);
  expect([places, places.toReversed()].map(areInStrictOrder)).toEqual([true, true]);
});

test('never holds for a list that has one place twice', () => {
  const place = fc.tuple(fc.nat(1), fc.constantFrom('a', 'A', 'b', 'B', 'c'));
  const property = fc.property(fc.array(place, { maxLength: 5 }), (list) => {
    const distinct = new Set(list.map(([folder, name]) => folder + folders[folder].key(name)));
    fc.pre(distinct.size < list.length);
    expect(areInStrictOrder(placesOf(list))).toBe(false);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
