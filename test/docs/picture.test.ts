import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasTerminal } from '#support/system';
import { drawDryRun, PICTURE } from '../../scripts/picture/dry-run';

test.runIf(hasTerminal)('the picture of the dry run is current; if not, run `npm run picture`', () => {
  const picture = drawDryRun();
  expect(picture).toMatch(/fill="#ff7b72">IMG_.*fill="#56d364">lisbon/);
  expect(readFileSync(PICTURE, 'utf8')).toBe(picture);
});
