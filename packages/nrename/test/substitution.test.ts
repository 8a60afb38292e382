import { expect, test } from 'vitest';
import { files } from '#support/sandbox';
import { plan } from './plan.js';

const fixed = { 'fixed-strings': true };
const stemOnly = { 'stem-only': true };

test.for([
  ['a.b (1).txt', fixed, 's/ (1)./-{n}./', 'a.b-1.txt'],
  ['a|b\\d[x]', fixed, 's|\\|b\\d[X]|_|i', 'a_'],
  ['a\\b', fixed, 's/\\\\/-/', 'a-b'],
  ['a.b.tar.gz', stemOnly, 's/\\./_/g; s/$/!/; y/a-z/A-Z/', 'A_B!.tar.gz'],
  ['a.b/', stemOnly, 's/\\./_/', 'a_b'],
  ['a-b.txt', stemOnly, 's|-|/|; s/b/{stem}{ext|slice:1}/', 'a/btxt.txt'],
] as const)('%s with %j and %s', async ([name, options, rule, expected]) => {
  expect((await plan(files([name]), options, rule)).names).toEqual([expected]);
});

test('-F and --stem-only are refused where they would do nothing', async () => {
  await expect(plan(files('a'), { ...stemOnly, to: '{name|upper}' })).rejects.toThrow(/needs a substitution/);
});

test.for([
  ['Müller Möller', 's/\\W/_/g', /^\\W knows only ASCII.*\[\[:alnum:\]\][^\n]*$/],
  ['a–b', 's/\\W/_/g', /^$/],
  ['Müller', 's/\\\\w/_/g', /^$/],
  ['cafe\u0301 café', 's/é/e/', /^the rule misses.*\{name\|nfc\}[^\n]*$/],
  ['cafe\u0301', 'y/é/e/', /\{name\|nfc\}/],
  ['café', 's/e\u0301/e/', /\{name\|nfd\}/],
  ['café thè', 's/é/e/', /^$/],
] as const)('the note for %s and %s is %s', async ([names, rule, expected]) => {
  expect((await plan(files(names), {}, rule)).notes).toMatch(expected);
});

test.for([
  ['{stem}.{ext|lower}', /two dots/],
  ['{stem}.{ext|slice:1}', /^$/],
  ['x_{n}', /^--to gives no extension, so b.jpg becomes x_2;[^\n]*$/],
  ['v1.0_{n}', /no extension/],
  ['x_{n}.png', /^$/],
  ['{n}{0}', /^$/],
  ['{stem:4}{ext}', /^a is not a number.*slice:0:4$/],
  ['{n:4}{stem|pad:1}{ext}', /^$/],
] as const)('the note for --to %s is %s', async ([to, expected]) => {
  expect((await plan(files('a b.jpg c.jpg'), { to, match: '.*' })).notes).toMatch(expected);
});
