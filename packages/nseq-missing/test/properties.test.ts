import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Disk, fromBytes, toBytes } from '@npaths/core/internal/paths';
import { nulList, Sandbox } from '#support/sandbox';
import { readGroup } from '../src/detect/names/group.js';
import { Listing } from '../src/list/listing.js';
import { recordTaker } from '../src/list/records.js';
import { sequencesOf } from '../src/detect/names/outer.js';
import { readNames } from '../src/detect/names/read.js';
import { cursorAt } from '../src/list/cursor.js';
import { readSettings } from '../src/settings.js';

const sequence = fc.record({
  head: fc.constantFrom('', 'f', 'a b-', 'v2_', 'new\nline', 'caf\udce9.'),
  tail: fc.constantFrom('', '.png', '.mp4', ' final.tar.gz', '_x.7z'),
  counting: fc.oneof(
    fc.record({ start: fc.constantFrom(0n, 1n, 95n, 10n ** 20n), width: fc.constantFrom(0, 4) }),
    fc.record({ day: fc.integer({ min: 0, max: 30_000 }), separator: fc.constantFrom('', '-') }),
  ),
  isKept: fc.array(fc.boolean(), { maxLength: 40, size: 'max' }).map((middle) => [true, ...middle, true]),
});

function nameAt({ head, tail, counting }, index: number) {
  if (counting.day === undefined)
    return head + String(counting.start + BigInt(index)).padStart(counting.width, '0') + tail;
  return (
    head +
    new Date((counting.day + index) * 86_400_000).toISOString().slice(0, 10).replaceAll('-', counting.separator) +
    tail
  );
}

test('remove a random set from random sequences, and get exactly that set back', async () => {
  const sequences = fc.sample(sequence, { seed: 12, numRuns: 400 });
  const paths = (wanted: boolean) =>
    sequences.flatMap((one, folder) =>
      one.isKept.flatMap((isKept, index) => (isKept === wanted ? `${folder}/${nameAt(one, index)}` : [])),
    );
  const [shuffled] = fc.sample(fc.shuffledSubarray(paths(true), { minLength: paths(true).length }), {
    seed: 13,
    numRuns: 1,
  });
  const { status, stdout } = await new Sandbox().run('nseq-missing --step 1', { input: nulList(shuffled) });
  expect(stdout.split('\0').slice(0, -1)).toEqual(paths(false));
  expect(status).toBe(1);
});

test('the fast way gives what the rules give', () => {
  const number = fc
    .tuple(fc.oneof(fc.nat(30), fc.nat(10 ** 4), fc.integer({ min: 10 ** 12, max: 10 ** 13 })), fc.nat(3))
    .map(([value, width]) => String(value).padStart(width, '0'));
  const describe = ({ pattern, counter, values }) => [
    pattern.head,
    pattern.tail,
    counter.unit,
    counter.note,
    counter.write(7n),
    [...values],
  ];
  const settings = readSettings({});
  let fastCount = 0;
  const heads = fc.constantFrom('f', 'v2_', 's.-', '2024-');
  const property = fc.property(heads, fc.uniqueArray(number, { minLength: 2, selector: Number }), (head, numbers) => {
    const paths = numbers.map((digits) => `${head}${digits}.png`);
    const listing = new Listing(new Disk(), settings);
    for (const path of paths) listing.add(path);
    if (listing.groups.length > 1 || listing.groups[0].others.length > 0) return;
    fastCount++;
    const { runs } = readNames(
      paths.map((path) => cursorAt(path)),
      settings,
    );
    expect(readGroup(listing.groups[0], settings).sequences.map(describe)).toEqual(sequencesOf(runs).map(describe));
  });
  fc.assert(property, { seed: 14, numRuns: 500 });
  expect(fastCount).toBeGreaterThan(100);
});

test('records that are taken as bytes give what they give as strings', () => {
  const name = fc
    .tuple(
      fc.constantFrom('', 'd/f', 'caf\udce9_', 'é'),
      fc.constantFrom('', '7', '007', '12', '9'.repeat(16)),
      fc.constantFrom('', '.png', '.pn', '/', '\r'),
    )
    .map((parts) => parts.join(''));
  const contentOf = (listing) => listing.paths().sort();
  let takenCount = 0;
  const property = fc.property(
    fc.array(name, { maxLength: 60, size: 'max' }),
    fc.constantFrom('\n', '\0'),
    (paths, delimiter) => {
      const [asBytes, asStrings] = [0, 1].map(() => new Listing(new Disk(), readSettings({})));
      const { count, rest } = recordTaker(asBytes)(
        toBytes(paths.map((path) => path + delimiter).join('')),
        delimiter.charCodeAt(0),
      );
      takenCount += count;
      for (const path of fromBytes(rest).split(delimiter).slice(0, -1)) if (path) asBytes.add(path);
      for (const path of paths) if (path) asStrings.add(path);
      expect(contentOf(asBytes)).toEqual(contentOf(asStrings));
    },
  );
  fc.assert(property, { seed: 15, numRuns: 300 });
  expect(takenCount).toBeGreaterThan(50);
});
