import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder, writeTree } from '#support/sandbox';
import { Disk } from '@npaths/core/internal';
import { ListedPaths } from '../../src/select/listed-paths.js';
import { Selection } from '../../src/select/select.js';

const FILES = [
  ['2024-02-15_9_a', 500, new Date(2024, 1, 15, 8, 5)],
  ['2024-06-01_10_b', 2_000_000, new Date(2024, 5, 1, 14, 30, 20)],
  ['2024-12-15_x_c', 3_000_000, new Date(2024, 11, 15, 23, 0)],
] as const;

async function select(condition: string) {
  const folder = temporaryFolder();
  for (const [name, size, time] of FILES) {
    writeTree(folder, { [name]: 'x'.repeat(size) });
    utimesSync(`${folder}/${name}`, time, time);
  }
  const notes: string[] = [];
  const selection = new Selection({ where: [condition] }, { note: (message) => notes.push(message) });
  const kept = await selection.keep(new ListedPaths(FILES.map(([name]) => `${folder}/${name}`)).entries(new Disk()));
  return kept.map(({ name }) => name.at(-1)).join('') + notes.map((note) => `; ${note}`).join('');
}

test.for([
  ...['2 MB', '2mb', '2 megabytes', '2,000,000', '2_000_000 bytes', '2 MiB', '2Mi', '.002G'].map((size) => [
    `{size}>${size}`,
    'c',
  ]),
  ['2 MB <= {size}', 'bc'],
  ['{size}=500 B', 'a'],
  ...['2024-6-1', '2024/06/01', '2024.6.1', '20240601', '2024-6', '1 June 2024', 'jun 1, 2024', 'June 2024'].map(
    (date) => [`{mtime}<${date}`, 'a'],
  ),
  ['{mtime}<=2024-06', 'ab'],
  ['{mtime}>2024-06-01', 'c'],
  ['{mtime}!=2024-6-1', 'ac'],
  ['{mtime}=2024', 'abc'],
  ['{mtime}>2024', ''],
  ['{mtime}>2024-06-01 9:00', 'bc'],
  ['{mtime}=2024-06-01T14:30', 'b'],
  ['{mtime}<2024-06-01 14:30:20', 'a'],
  [`{mtime}>=${FILES[1][2].toISOString()}`, 'bc'],
  [`{mtime}>${FILES[1][2].toISOString().replace('Z', '+0100')}`, 'bc'],
  ['2024-6-1>{namedate?mtime}', 'a'],
  ['{mtime}={f1}', 'abc'],
  ['{mtime}={namedate}', 'abc'],
  ['{mtime|default:none}!=none', 'abc'],
  ['{mtime:%Y%m%d}<2024-6-1', 'a'],
  ['{mtime:%Y%m}<202406', 'a'],
  ['{mtime:%d.%m.%Y}=01.06.2024', 'b'],
  ['{mtime:%H:%M}<09:00', 'a'],
  ['{mtime:%H}<9', 'a'],
  ['{mtime:%a}=Sat', 'b'],
  ['{f1}<2024-6-1', 'a'],
  ['{f3}>a', 'bc'],
])('--where %s keeps %s', async ([condition, expected]) => {
  expect(await select(condition)).toBe(expected);
});

test.for([
  ...['big', '1,5 GB', '1,500 MB', '1.500', '+2M', '500b', '2 MBs', '1e6', ''].map((size) => [
    `{size}>${size}`,
    /a size/,
  ]),
  ['{lines}>1k lines', /a number/],
  ...['01/06/2024', '25.6.2024', '2024-02-30', '2024-13', '240601', 'yesterday', '"2024-06-01"', '1 Foo 2024', ''].map(
    (date) => [`{mtime}<${date}`, /expected a date/],
  ),
  ['{mtime:%d.%m.%Y}<01.06.2024', /does not sort by time/],
  ['{mtime:%b}<Mar', /does not sort by time/],
  ['{mtime:%H:%M}<9:00', /such as 09:30/],
  ['{mtime:%Y}<2024-06-01', /such as 2024/],
  ['1M<{size}<2M', /one test/],
  ['{ext}!=.log and {f1}=a', /one test/],
  ['{ext}!=jpg', /starts with its dot/],
])('--where %s is refused before any file is read', ([condition, message]) => {
  expect(() => new Selection({ where: [condition] })).toThrow(message);
});

test.for([
  ['{size}>{f3}', /_a: expected a number/],
  ['{mtime}>{f3}', /_a: expected a date/],
])('--where %s names the file whose value cannot be compared', async ([condition, message]) => {
  await expect(select(condition)).rejects.toThrow(message);
});

test('a word is not compared with a number', async () => {
  await expect(select('{f2}>9')).rejects.toThrow(/_x_c: --where cannot compare x with the number 9/);
  expect(await select('{f2}<m')).toBe('ab');
});

test.for([
  ['{mtime}>30d', 'abc'],
  ['{atime}<30d', ''],
  ['{atime}<9999w', 'abc'],
  ['{f3|slice:1}', ''],
  ['{f3}', 'abc'],
  ['!{f4}', 'abc'],
])('--where %s keeps %s', async ([condition, kept]) => {
  expect(await select(condition)).toBe(kept);
});
