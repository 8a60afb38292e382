import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Disk, fromBytes, toBytes } from '@npaths/core/internal';
import { nulList, Sandbox } from '#support/sandbox';
import { Listing } from '../src/list/listing.js';
import { unpacked } from '../src/list/names.js';
import { recordTaker } from '../src/list/records.js';
import { findSequences } from '../src/sequences/find.js';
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

const folderName = (index) =>
  String(index)
    .padStart(3, '0')
    .replace(/\d/g, (digit) => 'gkmoprstuw'[digit]);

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
      one.isKept.flatMap((isKept, index) => (isKept === wanted ? `${folderName(folder)}/${nameAt(one, index)}` : [])),
    );
  const [shuffled] = fc.sample(fc.shuffledSubarray(paths(true), { minLength: paths(true).length }), {
    seed: 13,
    numRuns: 1,
  });
  const { status, stdout } = await new Sandbox().run('nseq-missing --step 1', { input: nulList(shuffled) });
  expect(stdout.split('\0').slice(0, -1)).toEqual(paths(false));
  expect(status).toBe(1);
});

test('packed families give what their names give one by one', () => {
  const family = fc.record({
    head: fc.constantFrom('f', 'v1_', 'v2_', 'v4_', 'd1/f', 'd2/f', 'IMG_', 's.-', '2024-01-', 'u24'),
    tail: fc.constantFrom('.jpg', '.png', '.json', '.log', '.log.gz'),
    start: fc.constantFrom(0, 1, 1, 21, 101, 945),
    step: fc.constantFrom(1, 1, 1, 5),
    width: fc.constantFrom(0, 4),
    lost: fc.uniqueArray(fc.nat(23), { maxLength: 4 }),
  });
  const describe = (names) =>
    findSequences(names, readSettings({}))
      .map(({ pattern, counter, values, step, first, last }) =>
        [pattern.head, pattern.tail, counter.write(7n), values, step, first, last].join(' '),
      )
      .sort();
  let packedCount = 0;
  const property = fc.property(fc.array(family, { minLength: 1, maxLength: 3 }), (families) => {
    const sorted = () => {
      const listing = new Listing();
      for (const { head, tail, start, step, width, lost } of families)
        for (let at = 0; at < 24; at++)
          if (!lost.includes(at)) listing.add(head + String(start + at * step).padStart(width, '0') + tail);
      return listing.sort(new Disk()).names;
    };
    if (sorted().some((name) => name.family)) packedCount++;
    expect(describe(sorted())).toEqual(describe(sorted().flatMap(unpacked)));
  });
  fc.assert(property, { seed: 14, numRuns: 500 });
  expect(packedCount).toBeGreaterThan(100);
});

test('records that are taken as bytes give what they give as strings', () => {
  const name = fc
    .tuple(
      fc.constantFrom('', 'd/f', 'caf\udce9_', 'é'),
      fc.constantFrom('', '7', '007', '12', '9'.repeat(16)),
      fc.constantFrom('', '.png', '.pn', '/', '\r'),
    )
    .map((parts) => parts.join(''));
  const contentOf = (listing) =>
    listing
      .sort(new Disk())
      .names.flatMap(unpacked)
      .map(({ path }) => path);
  let takenCount = 0;
  const property = fc.property(
    fc.array(name, { maxLength: 60, size: 'max' }),
    fc.constantFrom('\n', '\0'),
    (paths, delimiter) => {
      const [asBytes, asStrings] = [0, 1].map(() => new Listing());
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
