import { expect, test } from 'vitest';
import { files, lines, readTree, Sandbox } from '#support/sandbox';
import { compressedJxl, jpeg, mov, mp3, png, shot, sonyZone, TAG, takeout, userData, xmp } from './camera-files.js';
import { plan } from './plan.js';

const photo = (date: string) => jpeg({ exif: shot(date) });
const IMPORT = `nrename -R card --copy --pair --skip-identical --on-conflict number --into lib --to '{taken:%H%M}{ext}'`;
const MADE = '2024-05-01T01:00Z';
const filmed = xmp('exif:DateTimeOriginal="1995-07-04T12:00:00"');

test.for([
  ["Sony's offset", { a: mov(MADE, {}, sonyZone(-210)) }, '2024-04-30 21:30'],
  ["Samsung's offset", { a: mov(MADE, { 'com.samsung.android.utc_offset': '+0900' }) }, '2024-05-01 10:00'],
  ["a video's XMP", { a: mov(MADE, {}, userData('XMP_', filmed)) }, '1995-07-04 12:00'],
  ["a video's user data", { a: mov(MADE, {}, userData('date', '1995-07-04T12:00:00+0900')) }, '1995-07-04 12:00'],
  ["Apple's key in UTC", { a: mov(MADE, { creationdate: '1995-07-04T12:00:00+0000' }) }, '1995-07-04 12:00'],
  ["a video's sidecar", { 'a.mp4': mov(MADE), 'a.xmp': filmed }, '1995-07-04 12:00'],
  [
    'a copy of the time in UTC',
    { 'a.mp4': mov(MADE), 'a.xmp': xmp('xmp:CreateDate="2024-05-01T01:00:00"') },
    '2024-05-01 03:00',
  ],
  ['a copy of the day', { 'a.mp4': mov(MADE), 'a.xmp': xmp('xmp:CreateDate="2024-05-01"') }, '2024-05-01 03:00'],
  [
    "Sony's XML",
    { 'a.MXF': 'x', 'aM01.XML': '<?xml?>\n<NonRealTimeMeta><CreationDate value="2024-05-01T10:00:00+09:00"/>' },
    '2024-05-01 10:00',
  ],
  ['Takeout, for a scan', { 'a.jpg': 'x', 'a.jpg.json': takeout('1955-07-07T10:00Z') }, '1955-07-07 12:00'],
  ['Takeout, for a video', { 'a.mp4': mov(MADE), 'a.mp4.json': takeout('2021-07-07T10:00Z') }, '2021-07-07 12:00'],
  ['EXIF before Takeout', { 'a.jpg': photo('1946:05:01 10:00:00'), 'a.jpg.json': takeout(MADE) }, '1946-05-01 10:00'],
  ['PNG', { a: png('tEXt', 'Creation Time\0Fri, 14 Dec 2018 00:42:19 +0100') }, '2018-12-14 00:42'],
  ['PNG with PM', { a: png('tEXt', 'Creation Time\0Tue 13 Feb 2007 06:34:38 PM PST') }, '2007-02-13 18:34'],
  ['JPEG XL', { a: compressedJxl(shot('2024:05:01 10:00:00')) }, '2024-05-01 10:00'],
] as const)('the date by %s', async ([, tree, expected]) => {
  const { names, notes } = await plan(tree, { pair: true, to: '{exif.date:%F %R}{ext}' });
  expect([names[0].slice(0, 16), notes]).toEqual([expected, '']);
});

test.for([
  ['1946', mov('1946-05-29T08:55Z')],
  ['1970-01-01', mov('1970-01-01T00:00Z')],
  ['1904', photo('1904:01:01 00:00:00')],
  ['the eve of 1970', photo('1969:12:31 19:00:00')],
  ['the future', photo('2199:01:01 00:00:00')],
] as const)('%s gives way to the next source, with a note', async ([, content]) => {
  const { names, notes } = await plan({ '20120529_085506': content }, { to: '{taken}' });
  expect(names).toEqual(['2012-05-29']);
  expect(notes).toMatch(/cannot be true.*\n.*namedate/);
});

test('a false date gives way to another tag, and counts if --time-shift makes it true', async () => {
  const a = jpeg({ exif: shot('2199:01:01 00:00:00', { [TAG.digitised]: '2002:01:01 02:00:00' }) });
  expect((await plan({ a }, { to: '{exif.date:%Y}' })).names).toEqual(['2002']);
  expect((await plan({ a }, { to: '{exif.date:%Y}', 'time-shift': -180 * 365 * 864e5 })).names).toEqual(['2019']);
});

test('files of one stem that were taken far apart are parted, each with its sidecars', async () => {
  const tree = {
    ...{ 'a.JPG': photo('2019:05:01 10:00:00'), 'a.MOV': mov(MADE), 'a.MOV.xmp': 'x', 'a.aae': 'x', 'a.srt': 'x' },
    ...{ 'b.gif': 'x', 'b.gif.json': takeout('2015-06-01'), 'b.png': 'x', 'b.png.json': takeout('2016-06-01') },
  };
  const { names, notes } = await plan(tree, { pair: true, sort: 'none', to: '{taken:%y}{ext}' });
  expect(names.join(' ')).toBe('19.JPG 24.MOV 24.MOV.xmp 19.aae 24.srt 15.gif 15.gif.json 16.png 16.png.json');
  expect(notes).toMatch(/^5 files \(a.MOV, ...\) left a pair/);
});

test('a model comes from a sidecar, and a tag brings no byte order mark or leading dot', async () => {
  const tree = { 'a.cr2': 'x', 'a.xmp': xmp('tiff:Model="Box 2"') };
  expect((await plan(tree, { pair: true, to: '{exif.model}{ext}' })).names).toEqual(['Box 2.cr2', 'Box 2.xmp']);
  const song = mp3({ TALB: '...And More', TIT2: '.a\ufeffb' });
  expect((await plan({ song }, { to: '{tag.album?stem}/1 {tag.title}' })).names).toEqual(['_..And More/1 .ab']);
});

test('an import leaves out what is known to be clutter, and --skip-clutter lone sidecars too', async () => {
  const box = new Sandbox({
    ...files('card/AVF_INFO/AVIN0001.BNP card/MISC/version.txt card/$RECYCLE.BIN/a.jpg card/M4ROOT/SUB/C1S03.MP4'),
    'card/DCIM/@eaDir/a.jpg/THUMB.jpg': photo('2024:05:01 10:00:00'),
    'card/DCIM/a.jpg': photo('2024:05:01 10:00:00'),
    'card/DCIM/MISC/20240501_120000.rare': 'an unknown format',
    'card/M4ROOT/CLIP/C1.MP4': mov('2024-05-01T02:00Z', {}, sonyZone(540)),
    'card/M4ROOT/CLIP/C1M01.XML': 'x',
  });
  const library = lines('lib/1000.jpg lib/1100.MP4 lib/1100M01.XML lib/1200.rare');
  expect(await box.ok(`${IMPORT} -qn --format lines | sort`)).toBe(library);
  const stdout = await box.ok(`echo {} > card/metadata.json; ${IMPORT} --skip-clutter 2>&1 > $T/out; sort $T/out`);
  expect(stdout).toMatch(/left out 6 files as clutter: .*@eaDir \(1\).*'\*.json' \(1\)/);
  expect(stdout.endsWith(library)).toBe(true);
});

test('a second import never leaves an edited sidecar without its photo', async () => {
  const box = new Sandbox({ 'card/a.CR2': photo('2024:05:01 10:00:00'), 'card/a.xmp': 'one' });
  const stdout = await box.ok(`${IMPORT} -q; echo two > card/a.xmp; touch card/a.aae; ${IMPORT}`);
  expect(stdout).toBe(lines('lib/1000.CR2 lib/1000.xmp lib/1000_2.CR2 lib/1000_2.aae lib/1000_2.xmp'));
  expect(await box.ok(`${IMPORT} 2>&1`)).toBe('nrename: skipped 3 identical files, already at the target\n');
});

test("a maker's name that is numbered in a conflict is still paired, and imported once", async () => {
  const names = 'GL010001.LRV GX010001.MP4 a(1).jpg a.jpg(1).json'.split(' ');
  const box = new Sandbox(files(names.flatMap((name) => [`x/${name}`, `y/${name}`]).join(' ')));
  const gather = 'nrename -qR x y --copy --pair --skip-identical --on-conflict number --into lib';
  await box.ok(`${gather}; ${gather}; nrename -R lib --pair --to '{n}{ext}'`);
  const tree = readTree(`${box.dir}/lib`);
  const origins = Object.entries(tree).map(([name, content]) => name[0] + String(content)[0]);
  expect([origins.length, new Set(origins).size]).toEqual([8, 4]);
});

test('._name follows its file, listed or not, through a swap and an undo', async () => {
  const box = new Sandbox(files('1.jpg ._1.jpg 2.jpg ._2.jpg 3.jpg'));
  expect(await box.ok(`find . -type f | nrename --reverse --to '{n}{ext}' 2>&1; ls -A | wc -l; cat ._3.jpg`)).toBe(
    `${lines('./1.jpg ./2.jpg ./3.jpg 5')}._1.jpg`,
  );
  expect(await box.ok(`nrename -q --undo > /dev/null; cat ._1.jpg`)).toBe('._1.jpg');
  expect(await box.ok(`name=$(nprefix-random 1.jpg); cat "._$name"`)).toBe('._1.jpg');
});

test('a ._name that has no file does not become a photo', async () => {
  const box = new Sandbox(files('._gone.jpg a.jpg'));
  await box.refuses(`find . -type f | nrename --to 't{n}{ext}'`, /holds the attributes.*--exclude/);
  expect(await box.ok(`nrename 's/^\\._//' ._*`)).toBe('gone.jpg\n');
});
