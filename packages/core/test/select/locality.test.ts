import { expect, test } from 'vitest';
import { HOSTILE_NAMES } from '#support/sandbox';
import { Disk } from '../../src/paths/disk';
import { Selection, toEntries } from '../../src/select/select';

test('ordering as copies gives what plain ordering does, with what is known of each file', async () => {
  const paths = Array.from({ length: 9000 }, (_, index) => `d${index % 3}/${HOSTILE_NAMES[index % 10]}${index}`);
  const entries = toEntries(paths, new Disk());
  entries[7].facts = new Map([['lines', 3]]);
  const selection = new Selection({});
  const plain = await selection.order(entries);
  const copies = await selection.orderAsCopies(entries);
  const contents = ({ dir, name, folder, facts }) => [dir, name, folder.path, facts];
  expect(copies[0]).not.toBe(plain[0]);
  expect(copies.map(contents)).toEqual(plain.map(contents));
});
