import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { utf16le } from '#support/encodings';
import { lines, Sandbox } from '#support/sandbox';
import { listOf, MODE_CASES } from './mode-cases';

test.for(MODE_CASES)('%j with %s', async ([source, args, parts]) => {
  const box = new Sandbox({ f: source });
  expect(await box.ok(`nsplit f ${args}`)).toBe(listOf(parts));
  expect(box.tree()).toEqual({ f: source, ...parts });
});

test('the parts of <(command) go to the working directory', async () => {
  const box = new Sandbox();
  expect(await box.ok(`nsplit -l 1 --to 'p{n}' <(seq 2)`)).toBe(lines('p1 p2'));
  expect(box.tree()).toEqual({ p1: '1\n', p2: '2\n' });
});

test('UTF-16 is cut between characters, and every part has the BOM', async () => {
  const box = new Sandbox({ f: utf16le('Ċ1\r\nਅ2') });
  await box.ok('nsplit -l 1 f');
  expect([box.bytes('f_1'), box.bytes('f_2')]).toEqual([utf16le('Ċ1\r\n'), utf16le('ਅ2')]);
});

test('gzip is read and written, in every text mode', async () => {
  const box = new Sandbox({ 't.csv.gz': Buffer.concat([gzipSync('k\na\n'), gzipSync('b\n'), Buffer.alloc(9)]) });
  await box.ok('nsplit --by-column k t.csv.gz; nsplit --header --parts 2 t.csv.gz; gzip -t t_*');
  expect(['a', 'b', '1', '2'].map((key) => gunzipSync(box.bytes(`t_${key}.csv.gz`)).toString())).toEqual([
    'k\na\n',
    'k\nb\n',
    'k\na\n',
    'k\nb\n',
  ]);
});

test('stdin is a source named part, also where its size is needed', async () => {
  const box = new Sandbox();
  expect(await box.ok('seq 1000 1999 | nsplit --parts 2 - --format json')).toBe(
    '{"from":"-","to":"part_1"}\n{"from":"-","to":"part_2"}\n',
  );
  await box.ok('seq 1500 1999 | cmp - part_2');
});

test('it works without WebAssembly', async () => {
  expect(await new Sandbox({ f: 'a\nb\n' }).ok('NODE_OPTIONS=--jitless nsplit -l 1 f')).toBe(lines('f_1 f_2'));
});
