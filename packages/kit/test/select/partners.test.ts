import { expect, test } from 'vitest';
import { files, lines, Sandbox } from '#support/sandbox';

test.for([
  [
    'd/a.raw d/a.JPG d/b.raw d/b.png d/c.raw e/a.raw',
    `*/*.raw --without '{stem}.jpg' --without '{stem}.png'`,
    'd/c.raw e/a.raw',
  ],
  ['é.raw e\u0301.jpg', `*.raw --without '{stem}.jpg'`, ''],
  ['é/a.raw j/e\u0301/a.jpg', `é/a.raw --without 'j/{dir}/{stem}.jpg'`, ''],
  ['a.jpg a.JPG.xmp', `a.jpg --without '{name}.xmp'`, ''],
  ['A.raw a.jpg', `A.raw --without '{stem}.jpg'`, 'A.raw'],
  ['a.raw b.raw b.x', `*.raw --without '{stem}.*'`, 'a.raw'],
  ['a.raw ._a.jpg', `a.raw --without '*{stem}.jpg'`, 'a.raw'],
  ['*.raw a.jpg', `*.raw --without '{stem}.jpg' --format shell`, `'*.raw'`],
  ['a.raw b.raw j/x/y/a.jpg j/.Trash/b.jpg', `*.raw --without 'j/**/{stem}.jpg'`, 'b.raw'],
  ['a.raw b.raw j/x/a.jpg j/b.jpg', `*.raw --with 'j/*/{stem}.jpg'`, 'a.raw'],
  ['x/a.raw y/a.raw j/x/a.jpg', `*/*.raw --without 'j/{parent}/{stem}.jpg'`, 'y/a.raw'],
  ['E1.srt E3.srt a.E1.mkv a.E10.mkv E30.mkv', `*.srt --with '*{stem}*.mkv' --exec echo {with}`, 'a.E1.mkv'],
  ['1.srt 2.srt 21.mkv 12.2.mkv', `*.srt --with '*{stem}.mkv' --exec echo {with}`, '12.2.mkv'],
  ['1.raw 2.raw 10/a.jpg 2b/a.jpg', `*.raw --with '{stem}*/a.jpg'`, '2.raw'],
  ['2024.txt 3fa9.txt 20240131.jpg 3fa97b1c.jpg', `2*.txt 3*.txt --with '{stem}*.jpg' --print counts`, '2\t'],
  ['a.raw a_01.jpg', `a.raw --with '{stem}_0*.jpg'`, 'a.raw'],
  ['E3.srt E4.srt E30.mkv', `*.srt --without '{stem}*.mkv'`, 'E4.srt'],
  ['E1.srt E2.srt show.E2.MKV', `*.srt --match '(E\\d)' --with '*{1}*.mkv' --exec echo {with}`, 'show.E2.MKV'],
  ['a.x a.y a.Y', `a.x --with '{stem}.y' --exec echo {with.ext}`, '.y'],
  ['a.x a.y a.z b.x b.y', `*.x --with '{stem}.y' --with '{with.stem}.z'`, 'a.x'],
])('%s: ngroup %s', async ([tree, args, printed]) => {
  expect(await new Sandbox(tree).ok(`ngroup ${args}`)).toBe(lines(printed));
});

test('a broken link is no partner, and makes no orphan', async () => {
  const box = new Sandbox({ ...files('a.raw b.raw real'), 'a.jpg': '->gone', 'b.jpg': '->real' });
  expect(await box.ok(`ngroup *.raw --with '{stem}.jpg'`)).toBe('b.raw\n');
  expect(await box.ok(`ngroup *.raw --without '{stem}.jpg'`)).toBe('');
});

test('a partner is found through a link to a folder, and a circle of links ends', async () => {
  const box = new Sandbox({ ...files('a.raw b.raw disk/a.jpg'), 'j/more': '->../disk', 'j/again': '->.' });
  expect(await box.ok(`ngroup *.raw --without 'j/**/{stem}.jpg'`)).toBe('b.raw\n');
});

test('times are compared exactly', async () => {
  const script = `touch -d '2024-01-01 10:00' a.psd b.jpg; touch -d '2024-01-01 11:00' a.jpg b.psd
    ngroup *.psd --where '{mtime}>{with.mtime}' --with '{stem}.jpg'`;
  expect(await new Sandbox().ok(script)).toBe('b.psd\n');
});

test('a subtitle takes the name of its episode, twice', async () => {
  const box = new Sandbox('x.E1.mkv x.E2.mkv x.E3.mkv s.E1.srt s.E3.srt');
  const rename = `nrename --match '(E\\d)' --with '*{1}*.mkv' --to '{with.stem}{ext}' *`;
  await box.ok(`${rename}; ${rename}`);
  expect(box.tree()).toEqual(files('x.E1.mkv x.E2.mkv x.E3.mkv x.E1.srt<s.E1.srt x.E3.srt<s.E3.srt'));
});

test.for([
  [`ngroup a.srt --without 'gone/{stem}.jpg'`, /gone\/: is not a folder/],
  [`nrename a.srt --with '{stem}.*.mkv' --to '{with.stem}{ext}'`, /it has a.1.mkv, a.2.mkv/],
  [`nrename a.srt --without x --to '{with}'`, /needs --with/],
  [`ngroup a.srt --without '{f2}.jpg'`, /no field/],
])('refuses %s', async ([script, message]) => {
  await new Sandbox('a.srt a.1.mkv a.2.mkv').refuses(script as string, message as RegExp);
});

test('--grep may be repeated, and replace takes plain text', async () => {
  const box = new Sandbox({ a: 'kind: A\nname: b.c:$&\n', b: 'kind: B\n' });
  const script = `nrename --grep '^kind: (?<kind>\\w+)' --grep 'name: (?<id>\\S+)' --to '{kind}.{id|replace:.:$&|replace:::-}' a b`;
  expect(await box.ok(script)).toBe('A.b$&c-$&\n');
});
