import { expect, test } from 'vitest';
import { files, HOSTILE_NAMES, lines, Sandbox } from '#support/sandbox';

test('four commands in one pipe, on hostile names', async () => {
  const sources = Object.fromEntries(
    HOSTILE_NAMES.map((name, index) => [`${name}.txt`, lines(`${index}a ${index}b ${index}c`)]),
  );
  const box = new Sandbox(sources);
  const stdout = await box.ok(
    `find . -type f -print0 | nsplit -l 2 --into parts | nrename --to '{stem}.part' | nprefix-random | njoin -o all`,
  );
  const { all, ...rest } = box.tree();
  expect(stdout).toBe('all\0');
  expect(all.split('\n').sort()).toEqual(Object.values(sources).join('').split('\n').sort());
  expect(Object.keys(rest).filter((path) => /^parts\/[0-9a-z]_.*_[12]\.part$/s.test(path))).toHaveLength(
    2 * HOSTILE_NAMES.length,
  );
  expect(Object.keys(rest)).toHaveLength(3 * HOSTILE_NAMES.length);
  expect(rest).toMatchObject(sources);
});

test('split, lose a part, find the gap, and join what is left', async () => {
  const box = new Sandbox({ 'data.txt': lines('1 2 3 4 5 6 7 8 9 10 11') });
  await box.ok('nsplit -l 1 data.txt | nrename s/data/chunk/ | njoin | cmp - data.txt; rm chunk_03.txt');
  expect(await box.run('nseq-missing chunk_*')).toEqual({ status: 1, stdout: 'chunk_03.txt\n', stderr: '' });
});

test('merge by key, and move the sources and the duplicates away', async () => {
  const box = new Sandbox({ ...files('s1_a s1_b s2_a'), copy: 's2_a' });
  await box.ok(`njoin --by '{f1}' --min 2 --print sources s* | nrename --into done
    ngroup -R . --by-content --skip 1 | nrename --into dupes`);
  expect(box.tree()).toEqual({
    ...files('done/s1_a<s1_a done/s1_b<s1_b dupes/s2_a<s2_a copy<s2_a'),
    s1_merged: 's1_as1_b',
  });
});
