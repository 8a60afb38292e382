import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { compileExclusions } from '../../src/paths/glob.js';

test.for([
  ['*a*a*a*a*a*a*a*b', 'a'.repeat(200)],
  ['*[a-c]*[!b]*?*[[:alpha:]]*a*a*a*b', 'a'.repeat(200)],
  [`${'{a,*}'.repeat(40)}b`, 'a'.repeat(200)],
  [`${'**/a/'.repeat(12)}b`, 'a/'.repeat(200) + 'a'],
])('the glob %s does not hang', async ([glob, path]) => {
  const input = `${path}\n${path.slice(0, -1)}b\n`;
  expect(await new Sandbox().ok(`timeout -s KILL 20 ngroup --exclude '${glob}'`, { input })).toBe(`${path}\n`);
});

test.for([
  ['{a,b{c,d},}x', ['ax', 'bcx', 'bdx', 'x'], ['bx', 'a,x']],
  ['{**/a,b}/c', ['x/y/a/c', 'a/c', 'b/c'], ['x/b/c']],
  ['{a}{b,c', ['{a}{b,c'], ['ab']],
  ['[{,}]', ['{', ','], ['a']],
  ['*', ['a', '../a', '...'], ['..', '../..']],
] as const)('the glob %s', ([glob, excluded, kept]) => {
  expect([...excluded, ...kept].filter(compileExclusions([glob]))).toEqual(excluded);
});

test('a glob with more states than are remembered stays right', () => {
  const names = Array.from({ length: 5000 }, (_, n) => (n * 7919).toString(2));
  const isExcluded = compileExclusions([`*1${'?'.repeat(11)}`]);
  expect(names.filter(isExcluded)).toEqual(names.filter((name) => name.at(-12) === '1'));
});
