import fc from 'fast-check';
import { expect, test } from 'vitest';
import { files, lines, Sandbox } from '#support/sandbox';

test.for([
  ['last=1', 'a-2024-01-01 a-2024-01-02 b-2023-01-01', 'a-2024-01-01'],
  ['weekly=2', 'a-2024-12-28 a-2024-12-29 a-2024-12-30 a-2025-01-05', 'a-2024-12-28 a-2024-12-30'],
  ['yearly=2,last=2', 'a-20220101 a-20230101 a-20230601 a-20240101 a-20240102', 'a-20220101 a-20230101'],
  ['daily=1 --date-format %F_%H%M', 'a_2024-01-01_0300.gz a_2024-01-01_1500.gz', 'a_2024-01-01_0300.gz'],
  ['daily=1', 'a-2024-01-01T03:00:00Z a-2024-01-01T15:10:00Z', 'a-2024-01-01T03:00:00Z'],
  ['within=1d', 'a-2020-01-01 a-2020-01-02', 'a-2020-01-01'],
  ['last=1', 'a-2024-01-01.gz a-2024-01-01.gz.sha256 a-2024-01-02.gz', 'a-2024-01-01.gz a-2024-01-01.gz.sha256'],
  ['last=1', 'x/a-2024-01-01 x/a-2024-01-02 y/a-2023-01-01', 'x/a-2024-01-01'],
  ['last=1', '2023/12/a-2023-12-31 2024/01/a-2024-01-01', '2023/12/a-2023-12-31'],
  ['last=1', '2024-01-01/db 2024-01-02/db 2024-01-02/www', '2024-01-01/db'],
  [`last=1 --by '{ext}'`, 'a-2024-01-01.x b-2024-01-02.x c-2024-01-02.x', 'a-2024-01-01.x'],
  ['last=1', 'a-1700000000.gz a-1700086400.gz b-1600000000.gz', 'a-1700000000.gz'],
  ['last=1 --date-format %d.%m.%Y', 'a-02.01.2024 a-01.02.2024', 'a-02.01.2024'],
])('--keep %s of %s, and again after rm', async ([rules, before, printed]) => {
  const box = new Sandbox(before);
  expect(await box.ok(`ngroup -R * --keep ${rules} | tee $T/list; xargs rm < $T/list`)).toBe(lines(printed));
  expect(await box.ok(`ngroup -R * --keep ${rules}`)).toBe('');
});

test('names with no date go by their times, and a checksum uses up no place', async () => {
  const script = `for age in 1 10 11 12; do touch -d "$age days ago" b$age.tar; touch b$age.md5; done
    ngroup -v --keep last=2,within=7d * 2>&1`;
  expect(await new Sandbox().ok(script)).toBe(
    ['b1.md5: last, within', 'b1.tar: last, within', 'b10.md5: last', 'b10.tar: last']
      .map((line) => `ngroup: keeps ${line}\n`)
      .join('') + lines('b11.md5 b11.tar b12.md5 b12.tar'),
  );
});

test('links and the trash use up no place, and a link to a kept backup stays', async () => {
  const box = new Sandbox({
    ...files('a-2024-01-02 a-2024-01-03 a-2024-01-04 .Trash/a-2024-01-09'),
    ...{ latest: '->a-2024-01-04', 'a-2024-01-01': '->a-2024-01-03', 'a-2024-01-08': '->gone' },
  });
  expect(await box.ok(`ngroup -R --hidden . --by '{ext}' --keep last=2`)).toBe('./a-2024-01-02\n');
});

test.for([
  ['last=0', /keeps nothing/],
  ['hourly=2', /expected rules/],
  ['within=30', /expected rules/],
  ['last=1,last=2', /each once/],
  ['last=1 a_2024-01-01_0300 a_2024-01-01_1500', /may be a time/],
  ['last=1 notes', /notes: has no date/],
  ['last=1 a-03-04-2024', /--date-format/],
])('refuses --keep %s', async ([args, message]) => {
  await new Sandbox('a-2024-01-01 notes a-03-04-2024').refuses(`ngroup a-2024-01-01 --keep ${args}`, message as RegExp);
});

test('keeps the newest of each of the last days and months, whatever the order of the list', async () => {
  const day = fc
    .integer({ min: 0, max: 120 })
    .map((count) => new Date(Date.UTC(2024, 0, 1 + count)).toISOString().slice(0, 10));
  const series = fc.sample(fc.uniqueArray(day, { minLength: 1, maxLength: 20 }), { seed: 3, numRuns: 50 });
  const expected = series.flatMap((days, index) => {
    const newest = days.toSorted().reverse();
    const ofMonths = newest.filter((one, at) => one.slice(0, 7) !== newest[at - 1]?.slice(0, 7)).slice(0, 2);
    return newest
      .slice(3)
      .filter((one) => !ofMonths.includes(one))
      .map((one) => `s${index}_${one}`);
  });
  const input = series.flatMap((days, index) => days.map((one) => `s${index}_${one}\n`)).join('');
  const printed = await new Sandbox().ok('ngroup --keep daily=3,monthly=2', { input });
  expect(printed.split('\n').filter(Boolean).sort()).toEqual(expected.sort());
});

test('the empty files of a failing job do not push out the last real backup', async () => {
  const box = new Sandbox('a-2024-01-01 a-2024-01-02');
  expect(await box.ok('touch a-2024-01-0{3,4,5}; ngroup --keep last=2 *')).toBe(lines('a-2024-01-01 a-2024-01-03'));
});
