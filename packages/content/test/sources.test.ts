import { appendFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { unwatched } from '@npaths/core/internal';
import { Sandbox } from '#support/sandbox';
import { Sources } from '../src/read/sources.js';

test('a file with the inode number of a source is that source, unless it plainly differs', async () => {
  const { dir } = new Sandbox({ a: 'one', b: 'other' });
  const examine = (name: string) => ({ path: `${dir}/${name}`, stats: statSync(`${dir}/${name}`, { bigint: true }) });
  const sources = new Sources(unwatched);
  await sources.check([{ dir: `${dir}/`, name: 'a' }], () => false);
  const { path, stats } = examine('b');
  const twin = { path, stats: { ...stats, ino: examine('a').stats.ino, mtimeNs: 1n } };
  expect([sources.includes(examine('a')), sources.includes(twin)]).toEqual([true, false]);
  appendFileSync(`${dir}/a`, ' that grows');
  expect([sources.includes(examine('a')), sources.includes(twin)]).toEqual([true, true]);
});
