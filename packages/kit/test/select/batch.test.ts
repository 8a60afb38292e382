import fc from 'fast-check';
import { expect, test } from 'vitest';
import { temporaryFolder, writeTree } from '#support/sandbox';
import { Disk, groupBy } from '@npaths/core/internal';
import { compileBatches, type BatchOptions } from '../../src/select/batch.js';
import { ListedPaths } from '../../src/select/listed-paths.js';
import { Selection } from '../../src/select/select.js';
import type { Entry } from '../../src/template/context.js';

async function deal(options: BatchOptions, paths: string[], pairOf?: (entry: Entry) => string) {
  const notes: string[] = [];
  const { scope } = new Selection({}, { note: (text) => notes.push(text) });
  const entries = new ListedPaths(paths).entries(new Disk());
  for (const unit of pairOf ? groupBy(entries, pairOf).values() : []) for (const entry of unit) entry.member = { unit };
  const groups = await compileBatches(options, scope)!(entries);
  for (const { key, members } of groups) for (const member of members) expect(member).toHaveProperty('batch', key);
  return [...groups.map(({ key, members }) => `${key}: ${members.map(({ name }) => name).join(' ')}`), ...notes];
}

function sized(sizes: Record<string, number>) {
  const folder = temporaryFolder();
  for (const [name, size] of Object.entries(sizes)) writeTree(folder, { [name]: 'x'.repeat(size) });
  return Object.keys(sizes).map((name) => `${folder}/${name}`);
}

test.for([
  ['2', ['1: a b', '2: c d', '3: e']],
  ['5', ['1: a b c d e']],
  ['z=60%, y=40%', ['z: a b c', 'y: d e']],
  ['33.3%,33.3%,33.4%', ['1: a b', '2: c', '3: d e']],
  ['x=80%,y=10%,z=10%', ['x: a b c d', 'y: e', 'the share z comes to less than one path, and gets none']],
] as const)('--batch %s', async ([batch, expected]) => {
  expect(await deal({ batch }, [...'abcde'])).toEqual(expected);
  expect(await deal({ batch }, [])).toEqual([]);
});

test.for([
  ...['0', '1.5', '-2', '1,000', '0KB', '', 'a=80,b=20', '..=100%', 'a/b=100%', 'a=100%,b=0%'].map((batch) => [
    batch,
    'expected a count, a size or shares',
  ]),
  ['a=80%,b=10.5%', 'add up to 90.5%'],
  ['a=50%,A=50%', 'a name of its own'],
])('--batch %j is refused', async ([batch, message]) => {
  await expect(deal({ batch }, [])).rejects.toThrow(message);
});

test('batches are filled in order, up to the size exactly', async () => {
  const paths = sized({ a: 0, b: 600, c: 400, d: 0, e: 1, f: 1000, g: 1 });
  for (const batch of ['1KB', '1 kB', '1000 bytes'])
    expect(await deal({ batch }, paths)).toEqual(['1: a b c d', '2: e', '3: f', '4: g']);
});

test('what cannot fit or be measured is refused by name', async () => {
  const paths = sized({ 'a.jpg': 600, 'a.txt': 600, 'folder/': 0 });
  await expect(deal({ batch: '500B' }, paths.slice(0, 1))).rejects.toThrow(
    'a.jpg: takes 600 bytes, and a batch holds 500',
  );
  await expect(deal({ batch: '1KB', 'batch-by': '{stem}' }, paths.slice(0, 2))).rejects.toThrow(/1,200 bytes.*a\.txt/);
  await expect(deal({ batch: '1MB' }, paths)).rejects.toThrow('folder: is a folder');
});

test('paths with one key count as one, and keep their order', async () => {
  const paths = ['b.jpg', 'a.jpg', 'c.jpg', 'a.txt', 'b.txt', 'c.txt'];
  expect(await deal({ batch: '2', 'batch-by': '{stem}' }, paths)).toEqual([
    '1: b.jpg a.jpg a.txt b.txt',
    '2: c.jpg c.txt',
  ]);
});

test('a pair stays together, and joins the keys of its files', async () => {
  const pairOf = ({ name }: Entry) => name[2]!;
  const paths = ['a_1', 'b_2', 'c_3', 'd_4', 'e_1', 'e_3'];
  expect(await deal({ batch: '1' }, paths, pairOf)).toEqual(['1: a_1 e_1', '2: b_2', '3: c_3 e_3', '4: d_4']);
  expect(await deal({ batch: '1', 'batch-by': '{f1}' }, paths, pairOf)).toEqual([
    '1: a_1 c_3 e_1 e_3',
    '2: b_2',
    '3: d_4',
  ]);
});

test('after a shuffle, a key with many paths is as likely to come first as a key with one', async () => {
  const firsts = [];
  for (const order of ['123b', '132b', '213b', '231b', '312b', '321b']) {
    for (let turn = 0; turn < 4; turn++) {
      const paths = [...(order.slice(turn) + order.slice(0, turn))].map((name) => (name === 'b' ? 'b' : `a_${name}`));
      firsts.push((await deal({ batch: '1', 'batch-by': '{f1}', sort: 'random' }, paths))[0]);
    }
  }
  expect(firsts.filter((first) => first === '1: b')).toHaveLength(12);
});

test('every path lands in one share, and each share is less than one path from its size', async () => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 99 }), { maxLength: 6 });
  const property = fc.asyncProperty(cuts, fc.integer({ min: 1, max: 200 }), async (unsorted, total) => {
    const ends = [...unsorted.sort((one, other) => one - other), 100];
    const percents = ends.map((end, index) => end - (ends[index - 1] ?? 0));
    const paths = Array.from({ length: total }, (_, index) => `f${index}`);
    const lines = await deal({ batch: percents.map((percent) => `${percent}%`).join() }, paths);
    const shares = percents.map(
      (_, index) =>
        lines
          .find((line) => line.startsWith(`${index + 1}:`))
          ?.split(' ')
          .slice(1) ?? [],
    );
    expect(shares.flat()).toEqual(paths);
    shares.forEach(({ length }, index) => expect(Math.abs(length - (percents[index]! * total) / 100)).toBeLessThan(1));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
