import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Disk } from '@npaths/core/internal/paths';
import { nulList, Sandbox } from '#support/sandbox';
import { collectFamilies } from '../src/families.js';
import { addByRules, findSequences } from '../src/find.js';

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
  const { status, stdout } = await new Sandbox().run('nseq-missing', { input: nulList(shuffled) });
  expect(stdout.split('\0').slice(0, -1)).toEqual(paths(false));
  expect(status).toBe(1);
});

test('the fast way gives what the rules give', () => {
  const number = fc
    .tuple(fc.oneof(fc.nat(30), fc.nat(10 ** 9), fc.integer({ min: 202_401, max: 202_412 })), fc.nat(3))
    .map(([value, width]) => String(value).padStart(width, '0'));
  const describe = ({ head, tail, unit, values, hasMixedPadding, isGuess, write }) => [
    head,
    tail,
    unit,
    [...new Set(values)],
    hasMixedPadding,
    isGuess,
    write(7n),
  ];
  const property = fc.property(
    fc.constantFrom('f', 'v2_', 's.-', '2024-'),
    fc.uniqueArray(number, { minLength: 2 }),
    (head, numbers) => {
      const paths = numbers.map((digits) => `${head}${digits}.png`);
      const byRules = { sequences: [], strays: [] };
      addByRules(collectFamilies(paths), undefined, true, byRules);
      expect(findSequences(paths, new Disk(), undefined).sequences.map(describe)).toEqual(
        byRules.sequences.map(describe),
      );
    },
  );
  fc.assert(property, { seed: 14, numRuns: 500 });
});
