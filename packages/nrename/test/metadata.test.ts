import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { lines, Sandbox } from '#support/sandbox';

const sample = (name: string) => readFileSync(join(import.meta.dirname, 'media', name));

test.for(['photo.jpg', 'photo.heic', 'photo.tif'])(
  'the tags of %s, in any time zone and under any name',
  async (name) => {
    const box = new Sandbox({ 'caf\udce9': sample(name) });
    const template =
      '{exif.date:%Y%m%d-%H%M%S} {exif.make} {exif.model} {exif.lens} {exif.iso} {exif.width}x{exif.height}';
    // That half hour did not exist in New York.
    const stdout = await box.ok(`ls | nrename --to '${template}'`, { env: { TZ: 'America/New_York' } });
    expect(stdout).toBe('20240310-023000 Acme Box 2 50mm f_1.8 400 96x64\n');
  },
);

test.for(['song.mp3', 'song.flac', 'song.m4a', 'song.ogg'])('the tags of %s make no folder', async (name) => {
  const box = new Sandbox({ 'caf\udce9': sample(name) });
  const stdout = await box.ok(
    `ls | nrename --to '{tag.artist}/{tag.year} {tag.album}/{tag.disc}-{tag.track:02} {tag.title} ({tag.genre})'`,
  );
  expect(stdout).toBe('AC_DC/1999 Test Tones/2-03 Señal (Rock)\n');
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

test('photos sort by their date', async () => {
  const earlier = Buffer.from(sample('photo.jpg').toString('latin1').replace('2024:03', '2023:03'), 'latin1');
  const box = new Sandbox({ 'a.jpg': sample('photo.jpg'), 'b.jpg': earlier });
  expect(await box.ok(`nrename --sort '{exif.date:%Y%m%d%H%M%S}' --to '{n}{stem}' *`)).toBe(lines('1b 2a'));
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
  await new Sandbox({ [name]: sample(name).subarray(0, 40) }).refuses(
    `nrename --to '{${variable}|default:x}' *`,
    new RegExp(`${name}: .*damaged`),
  );
});

test('no library is loaded unless a template asks', async () => {
  const box = new Sandbox({
    a: '',
    'list.cjs': `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')))`,
  });
  const loaded = await box.ok('NODE_OPTIONS="--require ./list.cjs" nrename s/a/b/ a');
  expect(loaded.split('\n').filter((path) => path.includes('node_modules') && !path.includes('koffi'))).toEqual([]);
});
