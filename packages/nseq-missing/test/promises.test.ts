import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answer } from './answer.js';

const pad = (number, width) => String(number).padStart(width, '0');
const stamp = (minutes) => new Date(Date.UTC(2023, 11, 20) + minutes * 60_000).toISOString();
const day = (n) => stamp(n * 1440).slice(0, 10);
const digits = (text) => text.replace(/\D/g, '');
const word = (n) => [...String((n + 3) * 7919)].map((digit) => 'gkmoprstuw'[digit]).join('');
const letters = (n) => String.fromCharCode(97 + Math.floor(n / 26), 97 + (n % 26));
const each = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

// Each gives the files of the member at a position, from 1 up.
const KINDS = {
  unpadded: (n) => `page${n}.png`,
  padded: (n) => `frame_${pad(n, 4)}.exr`,
  'after a version': (n) => `shot_v2.${1000 + n}.exr`,
  'before a constant': (n) => `take${n}_1080p.mp4`,
  negative: (n) => `sim.${n < 20 ? `-${pad(20 - n, 3)}` : pad(n - 20, 4)}.bgeo`,
  huge: (n) => `row${10n ** 20n + BigInt(n)}`,
  titled: (n) => `${pad(n, 2)} - ${word(n)} ${word(n + 1)}.mp3`,
  'titled and unpadded': (n) => `V${n}__${word(n)}.sql`,
  'title first': (n) => `${word(n)}_${pad(n, 3)}.wav`,
  'titled pairs': (n) => ['up', 'down'].map((way) => `${pad(n, 3)}_${word(n)}.${way}.sql`),
  sidecars: (n) => [`scan${n}.tif`, `scan${n}.json`, `scan${n}_mask.tif`],
  'with a hash': (n) => `part-${pad(n - 1, 5)}-${(n * 0x9e3779b1).toString(16)}a1b2c3.parquet`,
  checkpoints: (n) => `checkpoint-${n * 500}`,
  decimals: (n) => `t_${(n * 0.25).toFixed(2)}.vtk`,
  chunks: (n) => `rows_${n * 100 - 99}-${n * 100}.csv`,
  pieces: (n) => `disk.iso.part${n}`,
  volumes: (n) => `backup.7z.${pad(n, 3)}`,
  rotated: (n) => `syslog.${n}${n > 2 ? '.gz' : ''}`,
  letters: (n) => `dump.${letters(n - 1)}`,
  camera: (n) => `IMG_${pad(n, 4)}.${n % 4 === 1 ? 'MOV' : 'JPG'}`,
  'raw and jpeg': (n) => [`DSC_${pad(n, 4)}.NEF`, `DSC_${pad(n, 4)}.JPG`],
  'live photos': (n) => [`IMG_${pad(n, 4)}.HEIC`, `IMG_${pad(n, 4)}.MOV`],
  days: (n) => `db-${day(n)}.sql.gz`,
  'compact days': (n) => `b${digits(day(n))}.tar`,
  'short years': (n) => `u_ex${digits(day(n)).slice(2)}.log`,
  'day first': (n) => `${day(n).split('-').reverse().join('.')}.csv`,
  'days with uneven times': (n) => `dump_${day(n)}_0${n % 7}-${pad((n * 37) % 60, 2)}-11.sql`,
  weekly: (n) => `${day(n * 7)}-news.md`,
  months: (n) => `bill-${2020 + Math.floor(n / 12)}-${pad((n % 12) + 1, 2)}.pdf`,
  years: (n) => `census_${1980 + n}.csv`,
  hours: (n) => `g.${digits(stamp(n * 60)).slice(0, 10)}.nc`,
  minutes: (n) => `radar_${stamp(1400 + n * 5).slice(0, 16)}.h5`,
  'a counter after times': (n) => `DJI_${digits(stamp(n * n + n / 7)).slice(0, 14)}_${pad(n, 4)}.JPG`,
  'days in folders': (n) => `logs/${day(n).replaceAll('-', '/')}/out.txt`,
  'days in monthly folders': (n) => `${day(n).slice(0, 7)}/${day(n)}.md`,
  'through folders': (n) => [`run${n}/out.log`, `run${n}/err.log`],
  'through volumes': (n) => `v${Math.ceil(n / 4)}_ch${n}.cbz`,
  'through subfolders': (n) => `disc${Math.ceil(n / 5)}/track${pad(n, 2)}.flac`,
  'folders of frames': (n) => each(3, (frame) => `job${n}/f${frame}.txt`),
  'folders of many frames': (n) => each(17, (frame) => `job${n}/f${frame}.txt`),
  'titled folders': (n) => `${pad(n, 2)}-${word(n)}/${word(n + 5)}.md`,
  seasons: (n) => each(4, (episode) => `Show.S${pad(n, 2)}E${pad(episode, 2)}.mkv`),
  lanes: (n) => each(2, (read) => `liver_L${pad(n, 3)}_R${read}_001.fastq.gz`),
};

const UNRELATED = [
  ...['README.md', 'Thumbs.db', 'notes2.txt', 'cover.jpg', '2019-05-04-plan.txt', 'setup-1.2.3.exe', 'docs/a.md'],
  ...['icon16.png', 'icon32.png', 'icon128.png', 'log1.txt', 'log2.txt', ...each(30, (n) => `${word(n)}.txt`)],
];
// Files that look like the one that was taken out, and do not stand in for it.
const LOOKALIKES = [
  (path) => `${path}.crdownload`,
  (path) => `${path}.tmp`,
  (path) => (path.includes('/') ? `${path}.part` : `${path}.md5`),
  (path) => path.replace(/(\.[a-z]\w*)*$/i, '-FAILED$&'),
  (path) => path.replace(/[^/]*$/, '._$&'),
];

const fits = (pattern, path) => {
  const parts = pattern.replace(/\.gz$/, '').split('*');
  const source = parts.map((part) => part.replace(/[.[\]()+]/g, '\\$&')).join('.*');
  return new RegExp(`^${source}(\\.gz)?$`).test(path);
};
const shuffled = (paths, seed) =>
  fc.sample(fc.shuffledSubarray(paths, { minLength: paths.length }), { seed, numRuns: 1 })[0];
const check = (property) => fc.assert(property, { seed: 33, numRuns: 40 });

test.for(Object.keys(KINDS))('an inner member that is taken out is printed, or the status is 2: %s', (kind) => {
  const filesAt = (n) => [KINDS[kind](n)].flat();
  const taken = fc.record({ at: fc.nat(), file: fc.option(fc.nat(), { freq: 2 }) });
  const others = fc.tuple(fc.subarray(UNRELATED), fc.subarray(LOOKALIKES, { maxLength: 1 }));
  let printedCount = 0;
  check(
    fc.property(fc.integer({ min: 4, max: 70 }), taken, others, (length, { at, file }, [unrelated, lookalikes]) => {
      const whole = each(length, filesAt).flat();
      expect(answer([...whole, ...unrelated]).status).toBe(0);
      const member = filesAt(2 + (at % (length - 2)));
      const gone = file === null ? member : [member[file % member.length]];
      const rest = [...whole.filter((path) => !gone.includes(path)), ...unrelated];
      const { status, missing: printed } = answer([...rest, ...lookalikes.flatMap((make) => gone.map(make))]);
      // Nothing shows whether a camera's missing number was a photo or a video.
      const missing = printed.map((path) => path.replace(/^(IMG_\d+)\.\w+$/, '$1.*'));
      if (status === 2) return;
      printedCount++;
      expect(gone.filter((path) => !missing.some((pattern) => fits(pattern, path)))).toEqual([]);
      expect(missing.filter((pattern) => !gone.some((path) => fits(pattern, path)))).toEqual([]);
    }),
  );
  if (kind !== 'live photos') expect(printedCount).toBeGreaterThan(25);
});

test.for(['unpadded', 'padded', 'titled', 'days', 'minutes', 'through folders', 'seasons'])(
  'an outage never ends in status 0: %s',
  (kind) => {
    const sizes = fc.tuple(
      fc.integer({ min: 3, max: 70 }),
      fc.integer({ min: 1, max: 300 }),
      fc.integer({ min: 2, max: 40 }),
    );
    check(
      fc.property(sizes, fc.subarray(UNRELATED), ([before, lost, after], unrelated) => {
        const paths = each(before + lost + after, KINDS[kind]).filter((_, at) => at < before || at >= before + lost);
        expect(answer([...paths.flat(), ...unrelated]).status).not.toBe(0);
      }),
    );
  },
);

// Names with up to three numbers each, drawn from so few that many readings are possible.
const tangle = fc.array(
  fc
    .tuple(
      fc.constantFrom('v', 'd/', 'S0', '2024-01-0', 'IMG_000'),
      fc.nat(6),
      fc.array(fc.tuple(fc.constantFrom('.', '_', 'E0', '/f', '-'), fc.nat(5)), { maxLength: 2 }),
      fc.constantFrom('', '', '.jpg', '.jpg', '.mov', '.gz', '-a.txt', '-b.txt', ' (1).jpg'),
    )
    .map((parts) => parts.flat(2).join('')),
  { minLength: 3, maxLength: 150, size: 'max' },
);
const thinned = fc
  .tuple(fc.subarray(Object.values(KINDS), { minLength: 1, maxLength: 3 }), fc.integer({ min: 3, max: 40 }))
  .chain(([kinds, length]) => fc.subarray(kinds.flatMap((make) => each(length, make).flat())));

test('a printed name is not in the list, and the order of the list never changes the answer', () => {
  let printedCount = 0;
  const property = fc.property(fc.oneof(tangle, thinned), fc.nat(), (paths, seed) => {
    const found = answer(paths);
    printedCount += found.missing.length;
    expect(found.missing.filter((path) => paths.includes(path) || paths.includes(`${path}.gz`))).toEqual([]);
    expect(new Set(found.missing).size).toBe(found.missing.length);
    expect(answer(shuffled(paths, seed))).toEqual(found);
  });
  fc.assert(property, { seed: 34, numRuns: 400 });
  expect(printedCount).toBeGreaterThan(1000);
});

test('past 100 missing for each one present, names are listed only on request', () => {
  const numbers = fc.uniqueArray(fc.integer({ min: 2, max: 20_000 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(numbers, fc.constantFrom(0, 6), (far, width) => {
    const paths = [1, ...far].map((number) => `f${pad(number, width)}.png`);
    const missingCount = Math.max(...far) - paths.length;
    expect(answer(paths).missing.length).toBeLessThanOrEqual(100 * paths.length);
    expect(answer(paths).status === 0).toBe(missingCount === 0);
    expect(answer(paths, { step: '1' }).missing).toHaveLength(missingCount);
    expect(answer(paths, { print: 'ranges' }).status).toBe(missingCount > 0 ? 1 : 0);
  });
  fc.assert(property, { seed: 35, numRuns: 25 });
});

test('one jump is never taken for a carry, wherever it falls', () => {
  for (const [first, next] of [
    [1, 100],
    [1, 101],
    [101, 201],
    [1001, 1100],
    [1001, 1101],
  ]) {
    for (const count of [12, 24, 28, 30, 31, 59]) {
      const numbers = [...each(count, (n) => first + n - 1), ...each(10, (n) => next + n - 1)];
      expect(answer(numbers.map((number) => `frame_${pad(number, 4)}.png`)).status, `${first} ${count}`).not.toBe(0);
    }
  }
});

test('a run of three that loses its middle does not pass beside a complete run', () => {
  const complete = each(5, KINDS.padded);
  for (const kind of ['unpadded', 'titled', 'title first', 'days', 'camera', 'through folders', 'seasons']) {
    expect(answer([...complete, ...each(3, KINDS[kind]).flat()]).status, kind).toBe(0);
    expect(answer([...complete, ...[1, 3].flatMap(KINDS[kind])]).status, kind).not.toBe(0);
  }
});
