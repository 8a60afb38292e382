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
  ['Müller–日本', 's/\\W+/_/g', 'Müller_日本'],
  ['ü_é-x', 's/[\\W_]+/./g', 'ü.é.x'],
  ['ü_é-x', 's/[^\\W_]/a/g', 'a_a-a'],
  ['élan-über', 's/\\b(\\w)/\\u$1/g', 'Élan-Über'],
  ['éa', 's/\\Ba/x/', 'éx'],
  ['a^b', 's/[\\W^]/_/', 'a_b'],
  ['cafe\u0301', 's/é/e/', 'cafe'],
  ['café', 's/e\u0301/e/', 'cafe'],
  ['cafe\u0301-the\u0300', 'y/é/e/', 'cafe-the\u0300'],
  ['e\u0301e\u0300e', 's/[à-é]/x/g', 'xxe'],
  ['e\u0301e', 's/e/x/g', 'e\u0301x'],
  ['e\u0301-o\u0308', 's/(.)-(?<b>.)/${b}$1/', 'o\u0308e\u0301'],
  ['e\u0301a\u0301', 's/x*/-/g', '-e\u0301-a\u0301-'],
  ['한글'.normalize('NFD'), 's/한/x/', `x${'글'.normalize('NFD')}`],
  ['cafe\u0301', 's/\\p{M}//g', 'cafe'],
] as const)('%s with %s knows every letter, in either Unicode form', async ([name, rule, expected]) => {
  expect((await plan(files([name]), {}, rule)).names).toEqual([expected]);
});

test.for([
  [{ to: '{stem}_.{ext|lower}' }, 'a_ b_.jpg c_.jpg'],
  [{ to: '{stem}' }, 'a b c'],
  [{ to: 'x{n}{ext|slice:0:0}' }, 'x1 x2 x3'],
  [{ to: '.{name}' }, '.a .b.jpg .c.jpg'],
  [{ to: '{ext|default:none}/{name}' }, 'none/a jpg/b.jpg jpg/c.jpg'],
  [{ to: '{n:2}{stem|pad:1}{ext}' }, '01a 02b.jpg 03c.jpg'],
] as const)('%j gives %s', async ([options, expected]) => {
  expect((await plan(files('a b.jpg c.jpg'), options)).names.join(' ')).toBe(expected);
});

test.for([
  [{ to: 'x_{n}' }, [], /no extension/],
  [{ to: 'v1.0_{n}' }, [], /no extension/],
  [{ to: '{stem:4}{ext}' }, [], /not a number.*slice:0:4/],
  [{ to: '{stem|slug}{ext}' }, [], /★.jpg: the new name .jpg would be hidden/],
  [{ to: '{stem|slug}.png' }, [], /would be hidden/],
  [{}, ['s/^\\W//'], /would be hidden/],
] as const)('%j %j is refused', async ([options, operands, message]) => {
  await expect(plan(files('★.jpg b.jpg'), options, ...operands)).rejects.toThrow(message);
});
