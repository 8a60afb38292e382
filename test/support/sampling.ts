import { hash } from 'node:crypto';
import { expect } from 'vitest';

/** `NPATHS_TEST_SWEEPS=whole` runs every case of a sweep, in place of a sample. */
export const sweepsAreWhole = process.env.NPATHS_TEST_SWEEPS === 'whole';

/** `NPATHS_TEST_SEED` chooses other samples and other stories. */
export const SEED = Number(process.env.NPATHS_TEST_SEED ?? 1);

/** Choices that are the same whenever the seed is. */
export class Random {
  private count = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from 0 to `limit - 1`. */
  below(limit: number) {
    return hash('sha256', `${this.seed} ${this.count++}`, 'buffer').readUInt32BE() % limit;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }
}

/** One case from each of `count` equal stretches, so that a sample reaches every phase of a run. Call it in a test. */
export function sample<T>(cases: Iterable<T>, count = 5): T[] {
  const all = [...cases];
  expect(all.length, 'a sweep has no cases').toBeGreaterThan(0);
  if (sweepsAreWhole || all.length <= count) return all;
  const random = new Random(`${SEED} ${expect.getState().currentTestName}`);
  const start = (stretch: number) => Math.floor((stretch * all.length) / count);
  return Array.from({ length: count }, (_, stretch) => random.pick(all.slice(start(stretch), start(stretch + 1))));
}
