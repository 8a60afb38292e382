import { describe, expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { examplesIn } from '../../scripts/examples';
import { ROOT } from '../../scripts/workspaces';
import { PAGES, read, runSteps } from './pages';

describe.for(PAGES.filter((page) => examplesIn(page).length > 0))('%s', (page) => {
  test.for(examplesIn(page))('$title', async ({ steps, output }, { skip }) => {
    expect(await runSteps(new Sandbox(), steps, skip)).toBe(output);
  });
});

test("the library's example runs against the built package", async () => {
  const [, code, output] = /```js\n(.*?)```.*?```text\n(.*?)```/s.exec(read('packages/core/README.md'));
  const box = new Sandbox({ 'example.mjs': code, 'node_modules/@npaths/core': `->${ROOT}/packages/core` });
  expect(await box.ok('node example.mjs')).toBe(output);
});

test('the demo runs', async () => {
  const shown = await new Sandbox().ok('"$ROOT/node_modules/.bin/tsx" "$ROOT/scripts/demo.ts"', { env: { ROOT } });
  expect(shown).toMatch(/my_cat\.JPG.*Photos\/2024\/05.*2,Lima.*\nmodel-00003/s);
});
