import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { isLinux } from '#support/system';
import { compileDateFormat } from '../../src/template/strftime.js';

test.runIf(isLinux)('dates are written as GNU date writes them', async () => {
  const format = '%F %T %R %D %C %q %B %b %h %e %j %A %a %u %w %U %W %V %G %g %k %I %l %p %P %s %z %-d %_m %0e %%F';
  const newYears = Array.from({ length: 28 }, (_, year) => Date.UTC(2000 + year, 0) / 1000 + 12_600);
  const seconds = [...fc.sample(fc.integer({ min: -1e9, max: 4e9 }), { seed: 8, numRuns: 300 }), ...newYears];
  const expected = await new Sandbox().ok(`date -f - '+${format}'`, {
    input: seconds.map((time) => `@${time}\n`).join(''),
    env: { TZ: 'XYZ3:30' },
  });
  const write = compileDateFormat(format);
  expect(seconds.map((time) => `${write(new Date(time * 1000), -210)}\n`).join('')).toBe(expected);
});

test.for([
  ['Europe/Berlin', 'CEST'],
  ['America/Los_Angeles', 'PDT'],
  ['Australia/Sydney', 'AEST'],
  ['Asia/Kolkata', 'IST'],
  ['Asia/Kathmandu', '+0545'],
  ['UTC', 'UTC'],
])('the zone %s is written %s', async ([TZ, name]) => {
  const script = `touch -d 2024-07-01 a; nrename --to 'x{mtime:%Z}' a`;
  expect(await new Sandbox().ok(script, { env: { TZ } })).toBe(`x${name}\n`);
});
