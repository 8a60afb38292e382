import { describe, expect, test } from 'vitest';
import { examplesIn } from '../../scripts/examples';
import { PAGES } from './pages';
import { lossesOnSecondRun, movesFiles } from './run-twice';

const cases = PAGES.flatMap((page) =>
  examplesIn(page).flatMap(({ steps }) =>
    steps.flatMap((step, index) => (movesFiles(step) ? [{ page, step, steps: steps.slice(0, index + 1) }] : [])),
  ),
);

describe.for([...new Set(cases.map(({ page }) => page))])('run twice, from %s', (page) => {
  for (const { step, steps } of cases.filter((entry) => entry.page === page))
    test(step, async ({ skip }) => expect(await lossesOnSecondRun(steps, skip)).toEqual([]));
});

describe('the check itself', () => {
  test.for([
    {
      fault: 'a search that takes in the folder of duplicates',
      steps: ['echo x | tee a > b', 'ngroup -R . --by-content --skip 1 | nrename --into dupes'],
      loss: 'set aside by the second run: ./work/zz1.jpg',
    },
    {
      fault: 'an overwritten file',
      steps: ['touch a b', 'ngroup --each a --exec mv {} b'],
      loss: 'gone after the first run: ./work/b',
    },
    {
      fault: 'a deletion that goes further each time',
      steps: ['echo 1 > a; echo 2 > b', 'ngroup * | sed 1q | xargs rm'],
      loss: 'gone after the second run: ./work/b',
    },
  ])('catches $fault', async ({ steps, loss }, { skip }) => {
    expect(movesFiles(steps.at(-1))).toBe(true);
    expect(await lossesOnSecondRun(steps, skip)).toEqual([loss]);
  });
});
