import { expect, test } from 'vitest';
import { Progress } from '../../src/cli/output/progress.js';

test('a copy shows its bytes, the rate of the last seconds, and the time left', () => {
  const progress = new Progress();
  progress.update(0, 4e9, 'bytes', 0);
  for (let second = 1; second <= 11; second++) progress.update(990e6 + second * 10e6, 4e9, 'bytes', second * 1000);
  expect(progress.line(63)).toBe('[###-------] 27%  1.1 GB of 4.0 GB  10.0 MB/s  4:50 left');
  expect(progress.line(21)).toBe('27%  1.1 GB of 4.0 GB');
});

test('other work starts afresh, and shows what is known of it', () => {
  const progress = new Progress();
  progress.update(900, 1000, 'bytes', 0);
  progress.update(1, 2, undefined, 1000);
  expect(progress.line(17)).toBe('[#####-----] 50%');
  progress.update(0, 0, undefined, 2000);
  expect(progress.line(80)).toBe('0 bytes');
  progress.update(5e6, 0, undefined, 4000);
  expect(progress.line(80)).toBe('5.0 MB  2.5 MB/s');
});
