import { expect, test } from 'vitest';
import { jpeg, mov, shot, TAG, xmp } from './camera-files.js';
import { plan } from './plan.js';

const photo = (time: string, more = {}) => jpeg({ exif: shot(`2024:05:01 ${time}`, more) });
const damaged = photo('10:00:00').subarray(0, 30);

test('{taken} falls back to the name and then the file, and counts both', async () => {
  const { names, notes } = await plan(
    { 'a.png': 'x', 'b.png': 'x', 'c 2019-01-01.jpg': photo('10:00:00'), 'IMG_20231231_235958.png': 'x' },
    { to: '{taken:%Y-%H}{ext}', sort: 'none' },
  );
  expect(names).toEqual(['2001-00.png', '2002-00.png', '2024-10.jpg', '2023-23.png']);
  expect(notes).toMatch(/^1 file \(IMG.*\{namedate\}.*\n2 files \(a.png, ...\).*\{mtime\}.*$/);
});

test('a damaged file goes on to the next date, and alone is an error', async () => {
  const { names, notes } = await plan({ 'a.jpg': damaged }, { to: '{taken:%Y}/{taken:%Y}{ext}' });
  expect(names).toEqual(['2001/2001.jpg']);
  expect(notes.match(/a.jpg: its metadata is damaged/g)).toHaveLength(1);
  await expect(plan({ 'a.jpg': damaged }, { to: '{exif.date?namedate|default:x}' })).rejects.toThrow(/damaged/);
});

test('a date in a name that could be read in two ways is never passed over', async () => {
  await expect(plan({ 'b 03-04-2020.pdf': 'x' }, { to: '{taken}{ext}' })).rejects.toThrow(/2020.pdf.*--date-format/);
});

test('a pair takes the best date of any member, and the time of its picture and not of its sidecar', async () => {
  const { names, notes } = await plan(
    {
      'a.aae': 'edits',
      'a.png': 'x',
      'b.jpg': jpeg({ exif: { [TAG.edited]: '2009:01:01 00:00:00' } }),
      'b.jpg.xmp': xmp('xmp:CreateDate="2015-01-01"'),
      'c 2019-01-01.jpg': damaged,
      'c 2019-01-01.mov': mov('2016-06-01'),
      'd.mov': mov('2024-04-30T20:00Z'),
      'd.nef': photo('10:00:00'),
    },
    { pair: true, to: '{taken:%Y}{ext}' },
  );
  expect(names.join(' ')).toBe('2002.aae 2002.png 2015.jpg 2015.jpg.xmp 2016.jpg 2016.mov 2024.mov 2024.nef');
  expect(notes).toMatch(/^2 files \(a.png, ...\).*\{mtime\}.*$/);
});

test('--time-shift moves each date of a file once', async () => {
  const { names } = await plan(
    { a: photo('00:30:00'), 'b 2020-01-01': 'x', c: 'x', d: mov('2016-06-01T10:00Z') },
    { to: '{taken:%F %R}', 'time-shift': -90 * 60_000 },
  );
  expect(names).toEqual(['2024-04-30 23:00', '2019-12-31 22:30', '2003-02-02 22:30', '2016-06-01 10:30']);
});

test('a date with no format sorts by its instant, across zones and kinds of file', async () => {
  const tree = {
    a: photo('10:00:00', { [TAG.fraction]: '9' }),
    b: photo('10:00:00', { [TAG.fraction]: '10' }),
    c: mov('2024-05-01T07:59:59Z'),
    d: photo('12:00:00', { [TAG.zone]: '+09:00' }),
    'e 1969-07-20': 'x',
  };
  expect((await plan(tree, { sort: '{taken}', to: '{name|slice:0:1}' })).names.join('')).toBe('edcba');
  expect((await plan(tree, { sort: '{taken:%F}', to: '{name|slice:0:1}' })).names.join('')).toBe('eabcd');
});
