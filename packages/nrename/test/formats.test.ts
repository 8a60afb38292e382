import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseDate } from '../src/metadata/values/dates.js';
import { avi, cr3, jpeg, losslessWebp, mov, mp3, png, raf, shot, TAG, tiff, webp, xmp } from './camera-files.js';
import { plan } from './plan.js';

const DATE = '2024:05:01 10:20:30';
const SHOWN = '20240501-102030';
const valueOf = async (content: Buffer | string, to: string) => (await plan({ file: content }, { to })).names[0];
const hexProfile = (prefix: string) =>
  `\nexif\n   70\n${prefix}${tiff(shot(DATE)).toString('hex').replace(/.{72}/g, '$&\n')}\n`;
const thumbnail = { [TAG.subfileType]: 1, [TAG.width]: 160, [TAG.height]: 120 };
const sensor = { [TAG.subfileType]: 0, [TAG.width]: 6000, [TAG.height]: 4000 };

test.for([
  ['JPEG', jpeg({ exif: shot(DATE, { [TAG.exifWidth]: 99 }) }), '3x2'],
  ['JPEG with long metadata', jpeg({ exif: shot(DATE, { [TAG.exifWidth]: 99 }), padding: 6 }), '3x2'],
  ['JPEG with late XMP', jpeg({ xmp: 'xmp:CreateDate="2024-05-01T10:20:30"', padding: 6 }), '3x2'],
  ['NEF or DNG', tiff({ ...thumbnail, [TAG.subDirectory]: sensor, ...shot(DATE) }), '6000x4000'],
  [
    'CR2',
    tiff({ [TAG.width]: 15, [TAG.height]: 10, ...shot(DATE, { [TAG.exifWidth]: 34 }) }, 'MM\0*', 'CR\x02\0\0\0\0\0'),
    '34x10',
  ],
  ['ORF', tiff({ ...sensor, ...shot(DATE) }, 'MMOR'), '6000x4000'],
  ['CR3', cr3(sensor, { [TAG.original]: DATE }), '6000x4000'],
  ['RAF', raf(jpeg({ exif: shot(DATE) }), 6000, 4000), '6000x4000'],
  ['PNG', png('eXIf', tiff(shot(DATE))), '3x2'],
  ['PNG with EXIF as text', png('tEXt', 'Raw profile type exif\0', hexProfile('')), '3x2'],
  [
    'PNG with compressed text',
    png('zTXt', 'Raw profile type APP1\0\0', deflateSync(hexProfile('457869660000'))),
    '3x2',
  ],
  [
    'PNG with XMP',
    png('iTXt', 'XML:com.adobe.xmp\0\0\0\0\0', xmp('photoshop:DateCreated="2024-05-01T10:20:30"')),
    '3x2',
  ],
  ['WebP', webp(shot(DATE)), '3x2'],
  ['XMP sidecar', `<?xml version="1.0"?>\n${xmp('xmp:CreateDate="2024-05-01T10:20:30"')}`, 'x'],
  ['MOV', mov('2024-05-01T08:20:30Z'), 'x'],
  ['AVI', avi('WED MAY 01 10:20:30 2024'), 'x'],
] as const)('the date and size of a %s', async ([, content, size]) => {
  const template = '{exif.date:%Y%m%d-%H%M%S} {exif.width|default:}x{exif.height|default:}';
  expect(await valueOf(content, template)).toBe(`${SHOWN} ${size}`);
});

test('a WebP with no tags has a size', async () => {
  expect(await valueOf(losslessWebp(400, 301), '{exif.width}x{exif.height}')).toBe('400x301');
});

const edited = { [TAG.edited]: '2009:01:01 00:00:00' };
const created = 'xmp:CreateDate="2004-01-01T04:00:00"';

test.for([
  ['2001 01', { exif: { ...edited, ...shot('2001:01:01 01:00:00', { [TAG.digitised]: DATE }) }, xmp: created }],
  [
    '2002 02',
    { exif: { ...edited, ...shot('0000:00:00 00:00:00', { [TAG.digitised]: '2002:01:01 02:00:00' }) }, xmp: created },
  ],
  ['2003 03', { exif: edited, xmp: `${created} photoshop:DateCreated="2003-01-01T03:00"` }],
  ['2003 03', { exif: edited, xmp: created, iptc: ['20030101', '030000+0100'] }],
  ['2003 00', { exif: edited, xmp: `${created} photoshop:DateCreated="2003-01-01"` }],
  ['2004 04', { exif: edited, xmp: `${created} photoshop:DateCreated="2004-01-01"` }],
  ['2004 04', { exif: edited, xmp: created }],
  ['2009 00', { exif: edited }],
] as const)('of several dates, %s is taken (%#)', async ([expected, content]) => {
  const { names, notes } = await plan({ a: jpeg(content) }, { to: '{exif.date:%Y %H}' });
  expect(names).toEqual([expected]);
  expect(notes).toMatch(expected === '2009 00' ? /1 file \(a\) fell back to the date of the last edit/ : /^$/);
});

test.for([
  ['10:20:30.050-0330', jpeg({ exif: shot(DATE, { [TAG.fraction]: '05', [TAG.zone]: '-03:30' }) })],
  ['10:20:30.000+0200', mov('2024-05-01T08:20:30Z')],
  ['15:27:12.000+0800', mov('2024-05-01T08:20:30Z', { creationdate: '2019-02-12T15:27:12+0800' })],
  ['15:27:12.000+0000', mov('2024-05-01T08:20:30Z', { model: 'Phone', creationdate: '2019-02-12T15:27:12+0000' })],
  ['none', mov(0)],
] as const)('a time with its fraction and offset is %s (%#)', async ([expected, content]) => {
  expect(await plan({ a: content }, { to: '{exif.date:%T.%L%z|default:none}' })).toMatchObject({
    names: [expected],
    notes: '',
  });
});

test('an offset that was not recorded is the local one', async () => {
  const { names } = await plan({ a: jpeg({ exif: shot(DATE) }) }, { to: '{exif.date:%H%z}' });
  expect(names).toEqual(['10+0200']);
});

test.for([
  ['2024:02:29 24:05:00', '2024-02-29T00:05:00'],
  ['2024/ 5/ 1  9:05:07', '2024-05-01T09:05:07'],
  ['2023:02:29 10:00:00', undefined],
  ['2024:13:01 10:00:00', undefined],
  ['2024:05:01 10:61:00', undefined],
  ['    :  :     :  :  ', undefined],
  ['2010', undefined],
])('the date %j is %s', ([text, expected]) => {
  expect(parseDate(text)?.clock).toBe(expected && Date.parse(`${expected}Z`));
});

test.for([
  ['AC_DC,', mp3({ TPE1: 'AC/DC' })],
  ['Дуэт _ Trio,A_B', mp3({ TPE1: 'Дуэт / Trio', TPE2: 'A/B' })],
  ['Solo,Various', mp3({ TPE1: 'Solo', TPE2: 'Various' }, { TPE1: 'Solo' })],
  ['Late,', mp3({ TIT2: 'x'.repeat(3000) }, { TIT2: 'x'.repeat(3000), TPE1: 'Late' })],
] as const)('the artists of an MP3 are %s', async ([expected, content]) => {
  expect(await valueOf(content, '{tag.artist},{tag.albumartist|default:}')).toBe(expected);
});
