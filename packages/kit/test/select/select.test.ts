import { utimesSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Disk, setJobs } from '@npaths/core/internal';
import { temporaryFolder, writeTree } from '#support/sandbox';
import { ListedPaths } from '../../src/select/listed-paths.js';
import { Selection } from '../../src/select/select.js';
import { contextOf } from '../../src/template/context.js';
import { Template } from '../../src/template/template.js';

const AGES_IN_SECONDS = { '10m_a': 1800, '2d_b': 36 * 3600, '1w_c': 40 * 86_400 };

function makeEntries(...more: string[]) {
  const folder = temporaryFolder();
  for (const [name, age] of Object.entries(AGES_IN_SECONDS)) {
    writeTree(folder, { [name]: name.repeat(100_000) });
    utimesSync(`${folder}/${name}`, 0, Date.now() / 1000 - age);
  }
  writeTree(folder, { 'folder/': '', dangling: '->nowhere' });
  const paths = [...Object.keys(AGES_IN_SECONDS), ...more].map((name) => `${folder}/${name}`);
  return () => new ListedPaths(paths).entries(new Disk());
}

test.for([
  ['{age}>30d', 'c'],
  ['{age}<31m', 'a'],
  ['1d11h <= {age}', 'bc'],
  ['{age}>{f1}', 'ac'],
  ['{age}>0', 'abc'],
  ['{f1}=2d', 'b'],
  ['{mtime}>2001', 'abc'],
])('--where %s keeps %s', async ([condition, expected]) => {
  const kept = await new Selection({ where: [condition] }).keep(makeEntries()());
  expect(kept.map(({ name }) => name.at(-1)).join('')).toBe(expected);
});

test.for([
  ['{mtime}<-30d', /no sign/],
  ['2h > {btime:%s}', /no format/],
  ['{age}>30', /length of time/],
  ['{age}>2024-01-01', /length of time/],
] as const)('--where %s is refused before any file is read', ([condition, message]) => {
  expect(() => new Selection({ where: [condition] })).toThrow(message);
});

test('stats and hashes that are read concurrently, and their errors, equal those read one by one', async () => {
  onTestFinished(() => setJobs(undefined));
  const list = makeEntries('folder', 'dangling', 'gone');
  const template = new Template('{size} {mtime:%s.%L} {hash}', new Selection({}).scope, '--by');
  const fillWith = async (jobs: number) => {
    setJobs(jobs);
    const entries = list();
    await template.load(entries);
    const readAhead = entries.map(({ facts }) => facts?.size ?? 0).join('');
    const values = await Promise.allSettled(entries.map(async (entry) => template.sortKey(contextOf(entry))));
    return { readAhead, values };
  };
  const plain = await fillWith(1);
  expect(plain.readAhead).toBe('111111');
  expect(await fillWith(4)).toEqual({ readAhead: '222211', values: plain.values });
});
