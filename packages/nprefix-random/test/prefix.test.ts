import { expect, test } from 'vitest';
import { files, lines, Sandbox } from '#support/sandbox';

const names = (box: Sandbox) => Object.keys(box.tree()).sort().join(' ');
const many = (count: number) => files(Array.from({ length: count }, (_, index) => `song${index}`));

test('a prefix is replaced on the next run, and folders and dot files are left alone', async () => {
  const box = new Sandbox('d/kick d/.hidden');
  for (let run = 0; run < 3; run++) expect(await box.ok('find . | nprefix-random')).toMatch(/^\.\/d\/[0-9a-z]_kick\n$/);
  await box.ok('nprefix-random --strip -R .');
  expect(box.tree()).toEqual(files('d/kick d/.hidden'));
});

test('a prefix is known after nrename has moved the file or its folder, and whatever its shape', async () => {
  const box = new Sandbox('d/kick');
  await box.ok(
    `nprefix-random --length 2 --alphabet 😀é --separator ' - ' d/*; nrename s/kick/snare/ d/*; nrename s/d/e/ d`,
  );
  expect(await box.ok('nprefix-random --alphabet q e/*')).toBe('e/q_snare\n');
});

test('a prefix that was added before a look-alike is the only one replaced', async () => {
  const box = new Sandbox('1_intro');
  await box.refuses('nprefix-random *', /1_intro: looks prefixed.*--replace.*--add/s);
  expect(
    await box.ok('nprefix-random --add --alphabet x *; nprefix-random --alphabet y *; nprefix-random --strip *'),
  ).toBe(lines('x_1_intro y_1_intro 1_intro'));
  await box.refuses('nprefix-random *', /looks prefixed/);
});

test('a run that was undone vouches for nothing', async () => {
  const box = new Sandbox('ray');
  await box.ok('nprefix-random --alphabet x ray; nprefix-random --undo; mv ray x_ray');
  await box.refuses('nprefix-random x_ray', /looks prefixed/);
});

test('draws that collide are drawn again, until none is free', async () => {
  const box = new Sandbox('a_take b_take c_take');
  await box.ok('nprefix-random --replace --alphabet abcd a_take b_take');
  expect(Object.values(box.tree()).sort()).toEqual(['a_take', 'b_take', 'c_take']);
  box.reset('a_take b_take take');
  await box.refuses('nprefix-random --alphabet ab take', /--length 2/);
});

test('a seed gives the same draw, in a dry run too', async () => {
  const box = new Sandbox('a b c');
  const planned = await box.ok('nprefix-random -n --format lines --seed 7 --length 3 *');
  expect(planned).toMatchInlineSnapshot(`
    "yk6_a
    hvg_b
    iav_c
    "
  `);
  expect(await box.ok('nprefix-random --seed 7 --length 3 *')).toBe(planned);
});

test.for([1, 9])('--unique --length %i uses no prefix twice', async (length) => {
  const box = new Sandbox(many(36));
  await box.ok(`nprefix-random --unique --length ${length} *`);
  expect(new Set(names(box).match(/\w+_/g)).size).toBe(36);
});

test('every character is drawn about equally often', async () => {
  const counts = await new Sandbox(many(3600)).ok(
    'nprefix-random --seed 1 -n --format lines * | cut -c1 | sort | uniq -c',
  );
  expect(counts.match(/\d+(?= )/g).filter((count) => count > 65 && count < 135)).toHaveLength(36);
});

test.for([
  ['--unique song*', /--length 2 for 37 files/],
  ['d', /-R \(--recursive\)/],
  ['.', /-R \(--recursive\)/],
  ['--alphabet a/ song1', /--alphabet/],
  ['--separator / song1', /--separator/],
  ['--length 0 song1', /--length/],
  ['--add --strip song1', /together/],
  ['gone', /does not exist/],
] as const)('refuses %s', async ([args, message]) => {
  await new Sandbox({ ...many(37), 'd/x': '' }).refuses(`nprefix-random ${args}`, message);
});
