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

test('a file that is named as a table is cut between rows, and gets no header', async () => {
  const box = new Sandbox({ 't.csv': 'id,note\n1,"two\nlines"\n2,x\n', '._t.csv': '\0\x05\x16\x07' });
  expect(await box.ok('ls -A | nsplit -l 2')).toBe(lines('t_1.csv t_2.csv'));
  expect(box.tree()).toMatchObject({ 't_1.csv': 'id,note\n1,"two\nlines"\n', 't_2.csv': '2,x\n' });
});

test('a part for which the filter prints nothing is not made', async () => {
  const box = new Sandbox({ f: 'a\nb\nc\n' });
  await box.ok('nsplit -l 1 f --filter sed /b/d; rm f');
  expect(box.tree()).toEqual({ f_1: 'a\n', f_2: 'c\n' });
});

test('sources with the same header share the part of a key', async () => {
  const sources = {
    a: 'k,v\r\nA,1\r\nB,2',
    b: '"K",v\nC,3\nB,4\n',
    other: 'v,k\n5,A\n',
    old: 'k,v\nA,\udce9\n',
    new: 'k,v\nA,é\n',
  };
  const box = new Sandbox(sources);
  await box.refuses(`nsplit --by-column k --to '{key}' a other`, /other: would share a part with a/);
  await box.refuses(`nsplit --by-column k --to '{key}' new old`, /old: is not UTF-8/);
  expect(await box.ok(`chmod 600 b; nsplit --by-column k --to '{key}' a b; stat -c %a B`)).toBe(lines('A B C 600'));
  expect(box.tree()).toEqual({ ...sources, A: 'k,v\r\nA,1\r\n', B: 'k,v\r\nB,2\r\nB,4\n', C: '"K",v\nC,3\n' });
});

test('paired reads stay in step, from a pipe and compressed too', async () => {
  const reads = (bases: string[]) => bases.map((one, index) => `@r${index}\n${one}\n+\n${one}\n`).join('');
  const box = new Sandbox({
    a: reads(['A'.repeat(99), 'A', 'A', 'A', 'A']),
    b: gzipSync(reads(['C', 'C', 'C', 'C', 'C'])),
  });
  const script = 'nsplit --record-lines 4 --parts 2 a - < <(cat b) | xargs grep -c @';
  expect((await box.ok(script)).split('\n').sort()).toEqual(['', 'a_1:3', 'a_2:2', 'part_1:3', 'part_2:2']);
});
