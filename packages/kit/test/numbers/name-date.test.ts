import { expect, test } from 'vitest';
import { wallTimeOf } from '../../src/numbers/date-fields.js';
import { formatDuration, nameDateReader, parseDuration } from '@npaths/kit/numbers';

function read(name, format?) {
  const date = nameDateReader(format)(name);
  return date && new Date(date.wallTime).toISOString().replace(/(T00:00:00)?(\.000)?Z/, '');
}

test.for([
  ['IMG_20240501_100000.jpg', '2024-05-01T10:00:00'],
  ['PXL_20240501_100000123.MP.jpg', '2024-05-01T10:00:00.123'],
  ['IMG-20240501-WA0001.jpg', '2024-05-01'],
  ['Screenshot 2023-12-31 at 23.59.58.png', '2023-12-31T23:59:58'],
  ['Screenshot 2023-12-31 at 1.02.03\u202fPM.png', '2023-12-31T13:02:03'],
  ['Screen Shot 2023-12-31 at 12.02.03 AM.png', '2023-12-31T00:02:03'],
  ['Bildschirmfoto 2023-12-31 um 09.08.07.png', '2023-12-31T09:08:07'],
  ['Screenshot_2024-05-01-10-00-00-123_com.app.jpg', '2024-05-01T10:00:00.123'],
  ['Screenshot 2024-05-01 100000.png', '2024-05-01T10:00:00'],
  ['signal-2024-05-01-100000.jpg', '2024-05-01T10:00:00'],
  ['photo_12_2024-05-01_10-00-00.jpg', '2024-05-01T10:00:00'],
  ['DJI_20240501100000_0001_D.JPG', '2024-05-01T10:00:00'],
  ['vlcsnap-2024-05-01-10h00m00s123.png', '2024-05-01T10:00:00.123'],
  ['2024-05-01 10.00.00-1.jpg', '2024-05-01T10:00:00'],
  ['20240501_0001.jpg', '2024-05-01'],
  ['scan 1 May 2024.pdf', '2024-05-01'],
  ['Photo May 1, 2024, 3 04.pdf', '2024-05-01'],
  ['bill 13.04.2024.pdf', '2024-04-13'],
  ['bill 04-13-2024.pdf', '2024-04-13'],
  ['bill 04-04-2024.pdf', '2024-04-04'],
  ['20240229.jpg', '2024-02-29'],
  ...['20230229', '2024-02-30', '2024-13-01', 'DSC_0001', 'IMG_240501', '00020240501', '202405011', '20240501999999']
    .concat('20991231', '1714557600000', 'v2024.1.2', 'a1b20240501c3d4e', '2024-05')
    .map((name) => [`${name}.jpg`, undefined]),
])('the date in %s', ([name, date]) => expect(read(name)).toBe(date));

test('a zone, and a Unix time', () => {
  expect(nameDateReader()('log-2024-05-01T10:00:00-0330').offsetMinutes).toBe(-210);
  expect(nameDateReader()('IMG_20240501_100000-0100.jpg').offsetMinutes).toBeUndefined();
  const { wallTime, offsetMinutes } = nameDateReader()('FB_IMG_1714557600123.jpg');
  expect(wallTime - offsetMinutes * 60_000).toBe(1714557600123);
});

test('the order of day and month is never guessed', () => {
  expect(() => read('bill 03-04-2024.pdf')).toThrow('--date-format %d-%m-%Y or %m-%d-%Y');
});

test.for([
  ['%d-%m-%Y', 'bill 03-04-2024.pdf', '2024-04-03'],
  ['%d-%m-%Y', 'photo@03-04-2024_10-11-12.jpg', '2024-04-03T10:11:12'],
  ['%d-%m-%Y', 'IMG_20240501.jpg', '2024-05-01'],
  ['%m.%d.%y', 'x 3.4.69', '1969-03-04'],
  ['%y%j%H%M', 'AQC161932045V', '2016-07-11T20:45:00'],
  ['%Y%j', 'A2023366', undefined],
  ['%G-W%V-%u', '2020-W53-7', '2021-01-03'],
  ['%G-W%V', '2021-W53', undefined],
  ['%Y w%U', '2024 w01', '2024-01-07'],
  ['%YQ%q', '2024q3', '2024-07-01'],
  ['%d%b%Y', 'cm01FEB2019', '2019-02-01'],
  ['%y%m%d', '1240501', undefined],
])('--date-format %s on %s', ([format, name, date]) => expect(read(name, format)).toBe(date));

test.for([
  ['%Y%Q', /code %Q/],
  ['%Y%', /code %/],
  ['YYYY', /expected codes/],
  ['%m-%d', /needs a year/],
])('refuses the format %s', ([format, message]) => expect(() => nameDateReader(format)).toThrow(message));

test('durations', () => {
  expect(['90s', '5m', '+1h30m', '-2h', '1.5d', '2w'].map(parseDuration).map(formatDuration)).toEqual(
    '1m30s 5m 1h30m -2h 1d12h 14d'.split(' '),
  );
  expect(parseDuration('3h')).toBe(10_800_000);
  for (const text of ['', '5', '5M', 'h', '1h-2m', '1h 2m']) expect(parseDuration(text)).toBeUndefined();
});

test.for([{ H: 24 }, { M: 60 }, { S: 60 }, { I: 13 }])('there is no time with %j', (time) => {
  expect(wallTimeOf({ Y: 2024, m: 5, d: 1 }, 2000)).toBe(Date.UTC(2024, 4, 1));
  expect(wallTimeOf({ Y: 2024, m: 5, d: 1, ...time }, 2000)).toBeUndefined();
});
