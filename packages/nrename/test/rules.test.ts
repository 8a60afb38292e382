import { expect, test } from 'vitest';
import { utf16le } from '#support/encodings';
import { files, lines, Sandbox } from '#support/sandbox';
import { RULE_CASES } from './rule-cases';

test.for(RULE_CASES)('%s: nrename %s', async ([before, args, after]) => {
  const box = new Sandbox(before);
  await box.ok(`nrename ${args} *`);
  expect(box.tree()).toEqual(files(after));
});

test.for([
  [`'s/(\\d+)/$1+1/e' a`, /template/],
  [`'$_ = lc' a`, /template/],
  [`'s/a/$name/' a`, /template/],
  [`'s/\\(a\\)/\\1/' a`, /no group 1/],
  [`'s/(/x/' a`, /not a valid regular expression/],
  ['s/a/b a', /lacks a closing/],
  ['a b', /expected a rule/],
  ['', /no rule/],
  ['s/a// a', /empty/],
  ['--to .. a', /new name is "\.\."/],
  [`--to ${'é'.repeat(128)} a`, /too long/],
  ['--to /tmp/x a', /--into/],
  [`'s|x|/|' ..xa`, /may not lead out/],
  ['s/^/x/ a gone', /gone: does not exist/],
  ['s/a/b/ a', /b: already exists/],
  ['s/a/dangling/ a', /already exists/],
  ['--to b --on-conflict backup a b', /already exists/],
  ['--to c --on-conflict backup a b', /both a and b/],
  ['--into d/sub d', /into itself/],
  ['--into b a', /not a folder/],
  ['--into gone/../d a', /does not exist/],
  ['--shift -2 f1', /f1: .*below zero/],
  ['--shift 1 --match f f1', /needs a group/],
  ['--shift 1 --to x a', /--shift and --to cannot/],
  ['--continue --to x a', /\{n\}/],
  ['--start 5 s/a/x/ a', /--start needs/],
  ['--undo a', /takes no paths/],
  ['--undo --to x', /cannot be used together/],
] as const)('refuses nrename %s', async ([args, message]) => {
  await new Sandbox({ ...files('a b f1 ..xa d/f'), dangling: '->nowhere' }).refuses(`nrename ${args}`, message);
});

test.for(['ch1_1080p ch2_1080p ch4_1080p', '01-a.mp3 02-song2.mp3 04-c.mp3'])(
  'the last number is not counted where another may be meant: %s',
  async (tree) => {
    const box = new Sandbox(tree);
    await box.refuses('nrename --shift 1 *', /several numbers/);
    await box.refuses('nrename --renumber *', /several numbers/);
    expect(await box.ok(`nrename --renumber --match '(\\d+)' --print changed *`)).toMatch(/^(ch3_1080p|03-c.mp3)\n$/);
  },
);

test('a hard link to the source is an occupant like any other', async () => {
  const box = new Sandbox('a');
  await box.ok('ln a A');
  await box.refuses('nrename y/a/A/ a', /already exists/);
});

test.for([
  ['find . | nrename s/d/e/', './e ./e/e1 ./link'],
  ['nrename s/d/e/ d link/d1', 'e e/e1'],
  [`nrename -e s/link/via/ -e s/d1/x/ link link/d1`, 'via d/x'],
  ['cd d; nrename s/d/e/ ../d d1', '../e e1'],
  ['nrename s/zzz/y/ ./d/', './d'],
])('prints paths that are right afterwards: %s', async ([script, stdout]) => {
  expect(await new Sandbox({ 'd/d1': '', link: '->d' }).ok(script)).toBe(lines(stdout));
});

test('a dry run shows changes only, unlisted ones included', async () => {
  expect(await new Sandbox('a b c').ok('nrename -n s/a/b/ --on-conflict backup a c')).toBe('b -> b~\na -> b\n');
});

test('a rules file may come from Windows, and its errors have a line', async () => {
  const box = new Sandbox({
    é: '',
    rules: utf16le('# comment\r\n\r\ns/é/b/\r\ns/b/c/\r\n'),
    bad: 's/a/b/\nnonsense\n',
  });
  expect(await box.ok('nrename --rules rules -e s/c/d/ é')).toBe('d\n');
  await box.refuses('nrename --rules bad d', /bad, line 2/);
  await box.refuses('nrename --rules /dev/zero d', /zero: is too large/);
});

test('a note tells what was left as it is, and -q silences it', async () => {
  const box = new Sandbox('a b1 b2');
  expect((await box.run('nrename s/x/y/ a')).stderr).toBe('nrename: no name changed\n');
  expect((await box.run(`nrename -n 's/\\d//' --on-conflict skip b*`)).stderr).toMatch(/skipped 1 path/);
  expect((await box.run('nrename -q s/x/y/ a')).stderr).toBe('');
  await box.refuses('nrename s/a/x/ .', /only what is in the folders; -R/);
});

test('a long list, whose folder is read whole, is checked like a short one', async () => {
  const box = new Sandbox(files([...Array.from({ length: 5000 }, (_, index) => `a${10_000 + index}`), 'b14000']));
  await box.refuses('nrename s/a/b/ a*', /b14000: already exists/);
  await box.refuses('nrename s/a/c/ a* a99999', /a99999: does not exist/);
  await box.ok('nrename s/a/c/ a*');
  expect(Object.entries(box.tree()).filter(([name, was]) => name !== was.replace('a', 'c'))).toEqual([]);
});

test('the history keeps the value of an option that is also an operand', async () => {
  const box = new Sandbox('a b c d e f out/');
  await box.ok('nrename --into out --type f *');
  expect(await box.ok('nrename --history | cut -f6')).toBe('nrename --into out --type f a b [and 5 more]\n');
});
