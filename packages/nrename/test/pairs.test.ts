import { expect, test } from 'vitest';
import { files } from '#support/sandbox';
import { plan } from './plan.js';

const numbered = { to: 't{n}{ext}' };

test.for([
  ['a.CR2 a.CR2.xmp a.JPG a.JPG.xmp a.xmp', numbered, 't1.CR2 t1.CR2.xmp t1.JPG t1.JPG.xmp t1.xmp'],
  ['a.JPG a.JPG.XMP', { to: '{stem}_x{ext|lower}' }, 'a_x.jpg a_x.jpg.xmp'],
  ['a.jpeg a.jpeg.xmp', { to: '{stem}.jpg' }, 'a.jpg a.jpg.xmp'],
  ['a.JPG a.jpg.supplemental-metadata.json', numbered, 't1.JPG t1.jpg.supplemental-metadata.json'],
  [
    'a.tif a.tif.xmp a.tif.xmp.bak',
    { to: '{ext|slice:1}/v1.{n}{ext}' },
    'tif/v1.1.tif tif/v1.1.tif.xmp tif/v1.1.tif.xmp.bak',
  ],
  ['b.en.srt b.French.ass b.mkv b.pt-BR.forced.srt', numbered, 't1.en.srt t1.French.ass t1.mkv t1.pt-BR.forced.srt'],
  ['b.en.srt b.mkv', { to: '{stem|upper} {size}{ext}' }, 'B_5.en.srt B_5.mkv'],
  ['b.de.mkv b.de.srt b.mkv', numbered, 't1.mkv t1.srt t2.mkv'],
  ['b.mkv b.Returns.srt', numbered, 't1.mkv t2.srt'],
  ['b.en.txt b.mkv', numbered, 't1.txt t2.mkv'],
  ['v1.2 v1.2.3.txt', numbered, 't1.2 t2.txt'],
  ['a.jpg a.jpg.xmp', { ...numbered, where: ['{ext}=.xmp'] }, 't1.jpg.xmp'],
  ['t1.jpg t1.jpg.xmp z.jpg z.jpg.xmp', { ...numbered, continue: true }, 't1.jpg t1.jpg.xmp t2.jpg t2.jpg.xmp'],
] as const)('%s with %j', async ([before, options, after]) => {
  const { names } = await plan(files(before), { pair: true, sort: 'none', ...options });
  expect(names.map((name) => name.replace(' ', '_')).join(' ')).toBe(after);
});

test('the planner is told which files go together, and where their new stem ends', async () => {
  const { moves } = await plan(files('a.jpg a.jpg.xmp b.png c/'), { pair: true, to: 'v1.{n}{ext}' });
  expect(moves.map(({ unit, stemLength }) => [unit?.length, stemLength])).toEqual([
    [2, 4],
    [2, 4],
    [undefined, 4],
    [undefined, undefined],
  ]);
});
