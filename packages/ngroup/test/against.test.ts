import { describe, expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, lines, Sandbox } from '#support/sandbox';
import { asOrdinaryUser } from '#support/system';

test('by content, with every kind of path on both sides', async () => {
  const box = new Sandbox({
    ...{ 'lib/p': 'one', 'lib/q': 'one', 'lib/.dot/r': 'two', 'lib/empty': '', alias: '->lib' },
    ...{ 'lib/out': '->../card/linked', 'lib/out2': '->../card/only', 'lib/up': '->..' },
    ...{ 'card/a': 'one', 'card/b': 'two', 'card/c': 'one', 'card/new': 'new', 'card/empty': '', 'card/.dot': 'x' },
    ...{ 'card/in': '->../lib/p', 'card/link': '->a', 'card/linked': 'one', 'card/only': 'six' },
  });
  await box.ok('ln lib/p card/hard; ln card/new card/new2; ln card/a card/a2');
  const command = 'ngroup -R . alias/ --by-content --against alias';
  expect(await box.run(command)).toEqual({
    status: 0,
    stdout: lines('./card/a ./card/a2 ./card/b ./card/c'),
    stderr: 'ngroup: left out 1 file that links in the reference lead to\n',
  });
  expect(await box.run(`${command} --invert`)).toEqual({
    status: 0,
    stdout: lines('./card/.dot ./card/link ./card/new ./card/new2 ./card/only'),
    stderr: '',
  });
});

const PHOTOS = {
  ...{ 'jpg/a_1.jpg': 'a', 'jpg/b_2.jpg': 'b', 'jpg/c_3.jpg': 'c', 'jpg/d_1.jpg': 'a', 'jpg/raw': 'r' },
  ...{ 'raw/a_1.cr2': 'a', 'raw/notes': 'b', 'raw/b_2.cr2': '->../jpg/b_2.jpg', 'raw/c_3.cr2': '->gone' },
};

test.for([
  [`--by '{stem}' --against raw --invert jpg/*.jpg missing`, 'jpg/b_2.jpg jpg/c_3.jpg jpg/d_1.jpg missing'],
  [`--by '{f2}' --against raw jpg/*.jpg`, 'jpg/a_1.jpg jpg/d_1.jpg'],
  [`--by '{1}' --match '(\\d?)\\.|raw' --against raw jpg/*`, 'jpg/a_1.jpg jpg/d_1.jpg'],
  [`--by '{1}' --grep '^([abc])' --against raw/notes jpg/*`, 'jpg/b_2.jpg'],
  [`--by '{stem}' --by-content --against raw -R jpg`, 'jpg/a_1.jpg'],
  [`--by '{hash}' --against raw/a_1.cr2 --against jpg/d_1.jpg -R . --reverse`, './jpg/a_1.jpg'],
  [`--by-content --against raw -R . --exclude '*.cr2' --match jpg`, './jpg/a_1.jpg ./jpg/d_1.jpg'],
  [`--by '{size}' --against raw -R . --type d --invert`, './jpg'],
  [`--by '{f2}' --against raw jpg/*.jpg --print counts`, '2\t1'],
  [`--by-content --against raw -R jpg --each --exec echo`, 'jpg/a_1.jpg jpg/d_1.jpg'],
])('%s', async ([args, stdout]) => {
  expect(await new Sandbox(PHOTOS).ok(`ngroup ${args}`)).toBe(lines(stdout));
});

test('a folder that the reference links to is kept, and makes no orphans', async () => {
  const box = new Sandbox({ 'lib/a': 'same', 'lib/more': '->../disk', 'disk/s/a': 'same', z: 'same' });
  expect(await box.ok('ngroup -R . --by-content --against lib')).toBe('./z\n');
  await box.refuses(`ngroup z --by '{stem}' --against lib --invert`, /lib\/more: is a link to a folder/);
});

test('a list that lies wholly in the reference has not been checked', async () => {
  const box = new Sandbox({ 'lib/a': 'same', 'lib/sub/b': 'same' });
  expect(await box.ok('ngroup -R lib/sub --by-content --against lib')).toBe('');
  await box.refuses('ngroup -R lib/sub --by-content --against lib --invert', /no file was checked/);
});

test('only files with a size on both sides are opened', async () => {
  const box = new Sandbox({ 'lib/a': '1', 'lib/b': '22', 'lib/c': '22', 'd/a': '1', 'd/b': '333', 'd/c': '333' });
  const operations = await listOperations(box, 'ngroup -R d --by-content --against lib --invert', { reads: true });
  expect(new Set(operations.filter((one) => /^open (d|lib)\//.test(one)))).toEqual(new Set(['open d/a', 'open lib/a']));
});

test('a reference that is missing or unreadable is an error, and nothing is printed', async () => {
  const box = new Sandbox({ 'one/a': 'same', 'two/sub/a': 'x', a: 'same', b: 'other' });
  const ngroup = asOrdinaryUser(box, 'ngroup');
  await box.ok('chmod 0 one/a two/sub');
  for (const [reference, message] of [
    ['gone', /gone: does not exist/],
    [`''`, /empty/],
    ['one', /one\/a: permission denied/],
    ['two', /two\/sub: permission denied/],
  ] as const) {
    expect(await box.run(`${ngroup} --by-content --against ${reference} --invert a b`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  }
  await box.ok('chmod 755 two/sub');
});

describe('--check', () => {
  const CHECK = '--by-content --against copy --invert --check';
  const tree = {
    'card/a': 'a',
    'card/.env': 'b',
    'card/sub/empty': '',
    'card/link': '->../away',
    'away/x': 'x',
    'card/none/': '',
  };

  test.for(['ngroup -R card', 'find card | ngroup', 'ngroup -R --dirs card'])(
    'a faithful copy passes: %s',
    async (start) => {
      for (const copy of ['cp -a', 'cp -al']) {
        const box = new Sandbox(tree);
        await box.ok(`mkfifo card/pipe; ${copy} card copy`);
        expect(await box.run(`${start} ${CHECK}`)).toEqual({ status: 0, stdout: '', stderr: '' });
      }
    },
  );

  test.for([
    ['rm copy/.env', 'card/.env'],
    ['mv copy/sub/empty copy/other', 'card/sub/empty'],
    ['ln -sfn a copy/link', 'card/link'],
  ])('after %s it fails', async ([change, missing]) => {
    const { status, stdout } = await new Sandbox(tree).run(`cp -a card copy; ${change}; ngroup -R card ${CHECK}`);
    expect([status, stdout]).toEqual([1, `${missing}\n`]);
  });

  test.for([
    ['card/*', /card\/sub: is a folder; add -R/],
    ['-R card/none', /not mounted/],
    ['-R card card/none', /not mounted/],
    ['-R card/sub card/link', /card\/link: is a link/],
    ['-R card --match nothing', /no file was checked/],
    ['-R .', /both listed and in the reference/],
  ])('ngroup %s cannot pass', async ([args, message]) => {
    const box = new Sandbox(tree);
    await box.ok('cp -a card copy');
    await box.refuses(`ngroup -q ${args} ${CHECK}`, message as RegExp);
  });
});

test.for([
  ['*.raw --against *.jpg', /b\.jpg would be a listed file/],
  ['--against *.jpg *.raw', /b\.jpg would be a listed file/],
  ['*.raw --against keep', /reads no list/],
  ['*.raw --against empty', /holds no files/],
])('--by --invert %s would name files that have a partner, and is refused', async ([args, message]) => {
  const box = new Sandbox({ ...files('a.raw a.jpg b.raw b.jpg c.raw empty/'), keep: 'a\nb\n' });
  await box.refuses(`ngroup -q --by '{stem}' --invert ${args}`, message as RegExp);
});
