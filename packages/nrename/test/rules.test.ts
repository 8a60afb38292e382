import { expect, test } from 'vitest';
import { utf16le } from '#support/encodings';
import { files, lines, Sandbox } from '#support/sandbox';

// The tree before, the arguments, and the tree after. Every row is also tried as a dry run first, and undone.
test.for([
  ['a1a', `'s/a/x/'`, 'x1a<a1a'],
  ['aAa', `'s/a/x/gi'`, 'xxx<aAa'],
  ['aaa', `'s/a/x/2'`, 'axa<aaa'],
  ['a😀', `'s//-/g'`, '-a-😀-<a😀'],
  ['ab-12', `'s{(\\w+)-(\\d+)} {\${2}0\\U\\1\\E$&}'`, '120ABab-12<ab-12'],
  ['abC', `'s/(?<all>.+)/\\u\\L$<all>{n:02}\\E{all|upper}/'`, 'Abc01ABC<abC'],
  ['a|b', `'s|a\\|b|{{\\$\\&}}|'`, '{$&}<a|b'],
  ['f9', `'s/(\\d+)/{1|add:1|pad:3}/'`, 'f010<f9'],
  ['ab-c', `'y/a-c\\-/A-C_/; s/C/D/'`, 'AB_D<ab-c'],
  ['2024-x', `-e 's|-|/|' -e 's/^/_/' --to '{name}.y'`, '2024/_x.y<2024-x'],
  ['d/d', `-R s/d/e/`, 'd/e<d/d'],
  ['d/a', `-R --to '{dir}-{name}'`, 'd-a<d/a d/'],
  ['d/a', `-R --into 'out/{dir}'`, 'out/d/a<d/a d/'],
  ['a', `--into '{name}'`, 'a/a<a'],
  ['a/1 a/2 b/1', `-R --per-dir --start 10 --step 5 --to '{n}of{total}'`, 'a/10of2<a/1 a/15of2<a/2 b/10of1<b/1'],
  ['a_b b_a', `--to '{f2}_{f1}'`, 'b_a<a_b a_b<b_a'],
  ['a:b nul.tar.gz x..', '--sanitize', 'a_b<a:b nul_.tar.gz<nul.tar.gz x<x..'],
  ['a:b', `--sanitize --into 'x?/{name}'`, 'x_/a_b/a_b<a:b'],
  ['img_009.png b.jpg a.jpg', `--continue --to 'img_{n:03}{ext}'`, 'img_009.png img_010.jpg<a.jpg img_011.jpg<b.jpg'],
  ['x_12 y', `--continue --to '{stem}{n}'`, 'x_12 y13<y'],
  ['p1 out/p4', `--where '{name}=p1' --continue --to 'p{n}' --into out`, 'out/p4 out/p5<p1'],
  ['f08 f09 f10 g10.mp4 h.mp4', '--shift -1', 'f07<f08 f08<f09 f09<f10 g9.mp4<g10.mp4 h.mp4'],
  ['f08 f10', `--match '^f(\\d+)' --where '{1}>9' --shift -1`, 'f08 f09<f10'],
  ['a01x b10y', `--match '(\\d+)' --shift -1`, 'a00x<a01x b09y<b10y'],
  ['f0 f9', '--shift 1', 'f1<f0 f10<f9'],
  ['v1.2b/x', '--shift 1', 'v1.3b/x<v1.2b/x'],
  ['a03 a07 a20 b5 b9', '--renumber', 'a03 a04<a07 a05<a20 b5 b6<b9'],
  ['3.jpg 3.raw 8.jpg', `--match '^(\\d+)' --renumber --start 1`, '1.jpg<3.jpg 1.raw<3.raw 2.jpg<8.jpg'],
  ['x x.1 x.2.gz x.20240101', `--match '^x(\\.1)?$' --rotate`, 'x.1<x x.2<x.1 x.3.gz<x.2.gz x.20240101'],
  ['x old/x.1', `--match '^x$' --rotate --into old`, 'old/x.1<x old/x.2<old/x.1'],
  ['1 2 3 7', `--where '{name}!=3' --shift 1 --on-conflict skip`, '1 2 3 8<7'],
  ['a1 a2', `'s/\\d//' --on-conflict skip`, 'a<a1 a2'],
  ['a.t b.t x_2.t', `'s/^[ab]/x/' --on-conflict number`, 'x.t<a.t x_3.t<b.t x_2.t'],
  ['a b b~', `--match a s/a/b/ --on-conflict backup`, 'b<a b.~2~<b b~'],
  ['foo/foo1/foo.txt foo/keep', '-R --dirs s/foo/bar/', 'foo/bar1/bar.txt<foo/foo1/foo.txt foo/keep'],
  ['x/y/a x/z/ e/', `-R --into . --prune-dirs`, 'a<x/y/a x/z/ e/'],
  ['a.cr2 a.JPG b.jpg', `--pair --to 't{n}of{total}{ext|lower}'`, 't1of2.cr2<a.cr2 t1of2.jpg<a.JPG t2of2.jpg<b.jpg'],
  ['a.cr2 a.jpeg', `--pair --to '{size}{ext}'`, '5.cr2<a.cr2 5.jpeg<a.jpeg'],
  ['a.cr2 a.jpg x.jpg', `--pair s/^a/x/ --on-conflict number`, 'x_2.cr2<a.cr2 x_2.jpg<a.jpg x.jpg'],
  [
    'a.jpg b.png b.png.xmp',
    `--pair --to 'x{ext}' --on-conflict number`,
    'x.jpg<a.jpg x_2.png<b.png x_2.png.xmp<b.png.xmp',
  ],
  ['a.cr2 a.jpg ab.jpg x.jpg', `--pair s/^a/x/ --on-conflict skip`, 'a.cr2 a.jpg xb.jpg<ab.jpg x.jpg'],
])('%s: nrename %s', async ([before, args, after]) => {
  const box = new Sandbox(before);
  const planned = await box.ok(`nrename -n --format lines ${args} *`);
  expect(box.tree()).toEqual(files(before));
  expect(await box.ok(`nrename ${args} *`)).toBe(planned);
  expect(box.tree()).toEqual(files(after));
  await box.ok('nrename --undo');
  expect(box.tree()).toEqual(files(before));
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

test('surprises get a hint, which -q silences', async () => {
  const box = new Sandbox('a b1 b2');
  expect((await box.run(`nrename 's/x/&/' a`)).stderr).toMatch(/\$&.*no name changed/s);
  expect((await box.run(`nrename -n 's/\\d//' --on-conflict skip b*`)).stderr).toMatch(/skipped 1 path/);
  expect((await box.run('nrename s/a/x/ .')).stderr).toMatch(/no name changed: . is a folder.*-R/);
  expect((await box.run('nrename s/x/y/ gone')).stderr).not.toMatch(/no name changed/);
  expect((await box.run(`nrename -q 's/x/&/' a`)).stderr).toBe('');
});

test('a long list, whose folder is read whole, is checked like a short one', async () => {
  const box = new Sandbox(files([...Array.from({ length: 5000 }, (_, index) => `a${10_000 + index}`), 'b14000']));
  await box.refuses('nrename s/a/b/ a*', /b14000: already exists/);
  await box.refuses('nrename s/a/c/ a* a99999', /a99999: does not exist/);
  await box.ok('nrename s/a/c/ a*');
  expect(Object.entries(box.tree()).filter(([name, was]) => name !== was.replace('a', 'c'))).toEqual([]);
});
