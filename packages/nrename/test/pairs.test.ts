import { expect, test } from 'vitest';
import { files } from '#support/sandbox';
import { plan } from './plan.js';

const numbered = { to: 't{n}{ext}' };
const long = 'x'.repeat(46);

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
  ['a.jpg a.jpg.xmp', { ...numbered, where: ['{ext}=.xmp'] }, 't1.jpg t1.jpg.xmp'],
  ['t1.jpg t1.jpg.xmp z.jpg z.jpg.xmp', { ...numbered, continue: true }, 't1.jpg t1.jpg.xmp t2.jpg t2.jpg.xmp'],
  ['C0001.MP4 C0001M01.XML C0002M01.XML', numbered, 't1.MP4 t1M01.XML t2.XML'],
  ['IMG_0002.AAE IMG_0002.HEIC IMG_O0002.AAE', numbered, 't1.AAE t1.HEIC t1_O.AAE'],
  ['a.HEIC a_O.AAE b.jpg bO.aae', numbered, 't1.HEIC t1_O.AAE t2.jpg t2O.aae'],
  ['GL010001.LRV GX010001.MP4 GX010001.THM', numbered, 't1.LRV t1.MP4 t1.THM'],
  ['GL010001.LRV GX010001.MP4', { into: '{dir}/o' }, 'o/GL010001.LRV o/GX010001.MP4'],
  ['A.NEF A.NEF.xmp A_01.NEF.xmp', { to: 't{ext|lower}' }, 't.nef t.nef.xmp t_01.nef.xmp'],
  ['A.NEF A_01.NEF A_01.NEF.xmp', numbered, 't1.NEF t2.NEF t2.NEF.xmp'],
  ['a.jpg a(1).jpg a.jpg(1).json a.jpg.json', numbered, 't1.jpg t2.jpg t2.jpg.json t1.jpg.json'],
  ['a.jpg a(1).jpg a.jpg.suppl(1).json', numbered, 't1.jpg t2.jpg t2.jpg.suppl.json'],
  ['a.jpg a(1).png a.jpg.supplemental-metadata(1).json', numbered, 't1.jpg t2.png t3.json'],
  ['a(1).jpg a(1).jpg.json', numbered, 't1.jpg t1.jpg.json'],
  [`${long}y.jpg ${long}y(1).jpg ${long}(1).json ${long}.json`, numbered, 't1.jpg t2.jpg t2.jpg.json t1.jpg.json'],
  [`${long}y.jpg ${long}z.jpg ${long}.json`, numbered, 't1.jpg t2.jpg t3.json'],
  ['a-edited.jpg a-edited.jpg.xmp a.jpg a.jpg.json', numbered, 't1-edited.jpg t1-edited.jpg.xmp t1.jpg t1.jpg.json'],
  ['a-edited.jpg a-edited.jpg.xmp a.jpg', numbered, 't1.jpg t1.jpg.xmp t2.jpg'],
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
