import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SubstringIndex } from '../../src/select/substring-index';

const text = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'aAb1Σςİ.😀'), maxLength });
const indexOf = (names: string[]) => new SubstringIndex(new Map(names.map((name) => [name, true])));

test('a name that holds all the texts is always found, and only once', () => {
  fc.assert(
    fc.property(fc.array(text(12)), fc.array(text(8), { minLength: 1, maxLength: 3 }), (others, texts) => {
      const name = `x${texts.join('y')}z`;
      expect([...indexOf([...others, name]).mayHoldAll(texts)].filter((found) => found === name)).toHaveLength(1);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('few other names are found with it', () => {
  const index = indexOf(Array.from({ length: 5000 }, (_, number) => `Show.E${10_000 + number}.mkv`));
  expect([...index.mayHoldAll(['', 'e12345', '.mkv'])].length).toBeLessThan(50);
});
