import { lstatSync } from 'node:fs';
import { expect, test } from 'vitest';
import { files, HOSTILE_NAMES, Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';
import { fromBytes, toBytes } from '../../src/paths/bytes.js';
import { readListing } from '../../src/paths/listing.js';
import { listPacked } from '../../src/platform/linux/packed-listing.js';

test.runIf(isLinux)("the kernel's records give the same answers as readdir", () => {
  const names = [...HOSTILE_NAMES, 'é'.repeat(127), ...Array.from({ length: 4000 }, (_, index) => `f${index}`)];
  const { dir } = new Sandbox({ ...files([...names, 'folder/']), link: '->folder' });
  const questions = [...names, 'folder', 'link'].flatMap((name) => [name, `${name}x`, name.slice(0, -1)]);
  const [packed, plain] = [listPacked(dir, 0), readListing(dir, String)];
  expect(questions.map((name) => packed.kindOf(name))).toEqual(questions.map((name) => plain.kindOf(name)));
  expect(packed.inodeOf('link')).toBe(lstatSync(`${dir}/link`).ino);
  expect(['folder', 'link', 'café'].map((name) => packed.kindOf(name))).toEqual(['folder', 'link', undefined]);
});

test.runIf(isLinux)('listings that share a buffer stay whole, and visit their names in byte order', () => {
  const namesOf = (count) => [
    ...HOSTILE_NAMES,
    '.a',
    '..a',
    '...',
    ...Array.from({ length: count }, (_, n) => `f${n}`),
  ];
  const folders = [0, 3, 3000].map((count) => ({ names: namesOf(count), dir: new Sandbox(files(namesOf(count))).dir }));
  // Several buffers' worth. A size of 0 hides that a folder is large, so some outgrow the room that is left.
  const listings = Array.from({ length: 90 }, (_, index) => listPacked(folders[index % 3].dir, 0));
  const expected = folders.map(({ names }) => names.map(toBytes).sort(Buffer.compare).map(fromBytes));
  for (const [index, listing] of listings.entries()) {
    const visited = [];
    listing.forEachChild((name, child) => visited.push(child.isFile() && listing.kindOf(name) === 'other' && name));
    expect(visited).toEqual(expected[index % 3]);
  }
});
