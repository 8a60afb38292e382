import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SAVED_AS, utf16le } from '#support/encodings';
import { files, lines, Sandbox, writeTree } from '#support/sandbox';

function withFiles(tree: string, sheets: Record<string, string | Buffer>) {
  const box = new Sandbox(tree);
  writeTree(box.scratch, sheets);
  return box;
}

test.for(Object.entries(SAVED_AS))('a sheet saved as %s', async ([, save]) => {
  const box = withFiles('S1 é S3', { 's.csv': save('id,name,site\nS1,liver,Oslo\ne\u0301,lung,Århus\n') });
  const template = '{name|lookup:$T/s.csv|default:-}+{name|lookup:$T/s.csv:site|default:-}';
  expect(await box.ok(`ngroup --by "${template}" --print keys S1 é`)).toBe(lines('liver+Oslo lung+Århus'));
  expect(await box.ok('ngroup --where "!{name|lookup:$T/s.csv:3}" *')).toBe('S3\n');
});

test.for([
  ['no header', 'a\tx\nb\ty\n', 'c c,d'],
  ['a plain list', ' a \r\n\r\nb', 'c c,d'],
  ['a list in which a name has a comma', 'a\nb\nc,d\n', 'c'],
  ['a list in which every name has one', 'c,d\n', 'a b'],
  ['an empty cell', 'a,x\nb,\nc,y\nc,y\n', 'b c,d'],
])('%s', async ([, sheet, absent]) => {
  const script = 'ngroup --where "!{name|lookup:$T/keep}" a b c c,d';
  expect(await withFiles('a b c c,d', { keep: sheet }).ok(script)).toBe(lines(absent));
});

test('an extension is found in any case, with or without its dot, and a value makes no folder', async () => {
  const box = withFiles('a.PDF b.jpg c.zip', { kinds: 'pdf,../up\n.JPG,=Pictures\n' });
  await box.ok('nrename --into "{ext|lookup:$T/kinds|default:Other}" *');
  expect(box.tree()).toEqual(files('_._up/a.PDF<a.PDF =Pictures/b.jpg<b.jpg Other/c.zip<c.zip'));
});

test('a column is found below many settings, one of which has its name', async () => {
  const settings = `[Header]\nDescription,a run\n${'Reads,75\n'.repeat(150)}\n[Data]\n`;
  const box = withFiles('S1', { 's.csv': `${settings}ID,Well,Description\nS1,A01,liver\n` });
  expect(await box.ok('nrename --to "{name|lookup:$T/s.csv:Description}" S1')).toBe('liver\n');
});

test('a pipe is read once for all templates', async () => {
  const script = 'echo a,x | nrename --where "{name|lookup:/dev/stdin}" --to "{name|lookup:/dev/stdin}" a b';
  expect(await new Sandbox('a b').ok(script)).toBe('x\n');
});

test.for([
  ['s', 'a,x\na,y\n', /rows for a disagree: x and y/],
  ['s', 'b,x\n', /a: its \{name\} has no value in/],
  ['s:colour', 'id,name\na,x\n', /no column colour; its columns are id, name/],
  ['s', Buffer.from('a,th\xe9\n', 'latin1'), /--encoding/],
  ['s', utf16le('a,x\n').subarray(2), /--encoding utf-16le/],
  ['s', '\n', /is empty/],
  ['gone', '', /does not exist/],
] as const)('lookup:%s is refused for %j', async ([argument, s, message]) => {
  await withFiles('a', { s }).refuses(`nrename --to "{name|lookup:$T/${argument}}" a`, message);
});

test('{lines} counts the lines of compressed, UTF-16 and unfinished text', async () => {
  const box = new Sandbox({ a: gzipSync('1\n2\n3\n'), b: utf16le('Ċ\nb\n'), c: 'x', d: '', 'e/': '' });
  expect(await box.ok(`ngroup --by '{name}{lines}' --print keys a b c d`)).toBe(lines('a3 b2 c1 d0'));
  await box.refuses(`nrename --to '{lines}' e`, /is a folder/);
});

test.for([
  ['stem', 'a.jpg'],
  ['name', 'a'],
  ['name', 'photos/a.jpg'],
  ['path', './a.jpg'],
  ['name', 'A.JPG'],
  ['stem', 'a\n7'],
])('a {%s} is not taken to be absent from a list that has %j', async ([variable, keep]) => {
  const box = withFiles('a.jpg 007.jpg', { keep });
  await box.refuses(`ngroup --where "!{${variable}|lookup:$T/keep}" *`, /has no row for .*, but one for/);
});

test('a row that one file has says nothing about another', async () => {
  const box = withFiles('a a.jpg b.raw 7 007', { keep: 'a\n7\nb.jpg\n' });
  expect(await box.ok('ngroup --where "!{name|lookup:$T/keep}" *')).toBe(lines('007 a.jpg b.raw'));
});

test('{lines} counts lines that end in CR alone', async () => {
  const box = new Sandbox({ a: 'x\ry\rz\r', b: 'x\ry', c: 'x\r\ny\r\n', d: utf16le('x\ry\r') });
  expect(await box.ok(`ngroup --by '{name}{lines}' --print keys *`)).toBe(lines('a3 b2 c2 d2'));
});

test('{lines} counts a CR at the end of a block, and none within a character', async () => {
  const box = new Sandbox({ a: 'x\r'.repeat(2 ** 20), b: utf16le('ča') });
  expect(await box.ok(`ngroup --by '{name}{lines}' --print keys *`)).toBe(lines(`a${2 ** 20} b1`));
});
