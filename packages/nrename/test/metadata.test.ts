import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { lines, Sandbox } from '#support/sandbox';
import { withFault } from '#support/system';
import { jpeg, mov } from './camera-files.js';
import { plan } from './plan.js';

const sample = (name: string) => readFileSync(join(import.meta.dirname, 'media', name));

test.for(['photo.jpg', 'photo.heic', 'photo.tif'])('the tags of %s, under any name', async (name) => {
  const template =
    '{exif.date:%Y%m%d-%H%M%S} {exif.make} {exif.model} {exif.lens} {exif.iso} {exif.width}x{exif.height}';
  expect((await plan({ 'caf\udce9': sample(name) }, { to: template })).names).toEqual([
    '20240310-023000 Acme Box 2 50mm f_1.8 400 96x64',
  ]);
});

test("an AVCHD clip has its camera's clock and offset", async () => {
  const { names } = await plan({ '00000.MTS': sample('clip.m2ts') }, { to: '{exif.date:%Y%m%d-%H%M%S%z}' });
  expect(names).toEqual(['20240501-102030+0100']);
});

test.for(['song.mp3', 'song.flac', 'song.m4a', 'song.ogg'])('the tags of %s make no folder', async (name) => {
  const to = '{tag.artist}/{tag.year} {tag.album}/{tag.disc}-{tag.track:02} {tag.title} ({tag.genre})';
  expect((await plan({ 'caf\udce9': sample(name) }, { to })).names).toEqual([
    'AC_DC/1999 Test Tones/2-03 Señal (Rock)',
  ]);
});

test("a WMA without tags is sound, and an Ogg's YEAR is its year", async () => {
  const tree = { 'a.wma': sample('bare.wma'), 'b.ogg': sample('year.ogg') };
  expect((await plan(tree, { to: '{tag.year|default:none}{ext}' })).names).toEqual(['none.wma', '2000.ogg']);
});

test('only a little of a large raw file is read, whatever its maker put in the header', async () => {
  const raw = Buffer.concat([sample('photo.tif'), Buffer.alloc(30e6)]);
  raw.write('RO', 2);
  const box = new Sandbox({ 'a.orf': raw });
  const operations = await listOperations(box, `nrename --to '{exif.iso}' a.orf`, { reads: true });
  expect(operations.filter((operation) => operation === 'read').length).toBeLessThan(20);
  expect(await box.ok('ls')).toBe('400\n');
});

test('a camera dump is filed by date, with its pairs kept together', async () => {
  const photo = sample('photo.jpg');
  const box = new Sandbox({
    'DCIM/A.aae': 'sidecar',
    'DCIM/A.jpg': photo,
    'DCIM/B.jpg': photo,
    'DCIM/B.tif': sample('photo.tif'),
  });
  const stdout = await box.ok(
    `nrename -R DCIM --pair --into '{exif.date:%Y/%m}' --to '{exif.date:%Y%m%d_%H%M%S}{ext}' --on-conflict number`,
  );
  expect(stdout).toBe(lines('.aae .jpg _2.jpg _2.tif').replace(/^(?=.)/gm, '2024/03/20240310_023000'));
});

test("a photo shows its camera's clock and a video the local time, with any -j", async () => {
  const box = new Sandbox({ a: sample('photo.jpg'), b: mov('2024-07-01T12:00Z'), c: mov('2024-01-01T12:00Z') });
  // The photo's half hour did not exist in New York.
  const stdout = await box.ok(
    `for j in 1 4; do nrename -n -j $j --format lines --time-shift +1m --to '{taken:%H%M}' *; done`,
    { env: { TZ: 'America/New_York' } },
  );
  expect(stdout).toBe(lines('0231 0801 0701').repeat(2));
});

test('a failure of the disk is an error, and no reason to fall back', async () => {
  const box = new Sandbox({ a: jpeg({ xmp: 'xmp:CreateDate="2024-05-01"', padding: 3 }) });
  const script = `nrename -n --to '{taken}' a`;
  // The first read is ours, and the second is made from within the library.
  const at = (await listOperations(box, script, { reads: true })).indexOf('open a') + 3;
  await box.refuses(script, /a: input\/output error/, withFault({ reads: true, at, action: 'EIO' }));
});

test('a file without the tag is an error that names it, unless there is a default', async () => {
  const box = new Sandbox({ 'bare.jpg': sample('bare.jpg'), 'notes.txt': 'text' });
  await box.refuses(`nrename --to '{exif.date}' *`, /bare.jpg: has no \{exif.date\}.*notes.txt/s);
  expect(await box.ok(`nrename --into '{exif.date:%Y|default:undated}/{tag.artist|default:none}' *`)).toBe(
    lines('undated/none/bare.jpg undated/none/notes.txt'),
  );
});

test.for([
  ['photo.jpg', 'exif.date'],
  ['photo.heic', 'exif.date'],
  ['photo.tif', 'exif.date'],
  ['song.mp3', 'tag.title'],
  ['song.flac', 'tag.title'],
  ['song.m4a', 'tag.title'],
  ['song.ogg', 'tag.title'],
])('a damaged %s is an error even with a default', async ([name, variable]) => {
  await expect(plan({ [name]: sample(name).subarray(0, 40) }, { to: `{${variable}|default:x}` })).rejects.toThrow(
    new RegExp(`${name}: .*damaged`),
  );
});

test.for([
  ['s/a/b/', ''],
  [`--pair --to '{taken}{ext}'`, 'exifreader'],
])('nrename %s loads only the libraries that it needs', async ([args, libraries]) => {
  const box = new Sandbox({
    'a.jpg': sample('photo.jpg'),
    'a.MOV': mov('2024-03-10'),
    'list.cjs': `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')))`,
  });
  const loaded = await box.ok(`NODE_OPTIONS="--require ./list.cjs" nrename ${args} a.*`);
  const packages = new Set(loaded.match(/(?<=node_modules\/)[^/]+/g)?.filter((name) => !/koffi|koromix/.test(name)));
  expect([...packages].join(' ')).toBe(libraries);
});
