// What ngroup prints goes to rm, so what it does not print must be a real file.
import { describe, expect, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';

const HIDING_PLACES = [
  '.npaths-tmp-1-a',
  '.npaths-keep-1/a',
  '.Trash-1000/files/a',
  '.Trashes/501/a',
  '.local/share/Trash/files/a',
  '$RECYCLE.BIN/S-1/a',
  '#recycle/a',
  'RECYCLER/S-1/a',
  'Camera/.trashed-1700000000-a.jpg',
  '.nfs000000000012d68700000001',
  '.fuse_hidden0000000300000001',
];

test('working files and trash are no copies', async () => {
  const box = new Sandbox({
    ...Object.fromEntries(HIDING_PLACES.map((path) => [`lib/${path}`, 'same'])),
    z: 'same',
  });
  await box.ok('ln -s .Trashes/501/a lib/link');
  for (const by of ['--by-content', `--by '{size}'`]) {
    expect(await box.ok(`ngroup z ${by} --against lib`)).toBe('');
    expect(
      await box.run(`mkdir -p $T/more; echo > $T/more/x; ngroup z ${by} --against lib --against $T/more --invert`),
    ).toMatchObject({
      stdout: 'z\n',
      stderr: expect.stringMatching(/in a trash folder/),
    });
  }
  for (const by of ['--by-content', `--by '{hash}'`, '']) {
    expect(await box.ok(`ngroup -R --hidden . --type f ${by} --skip 1`)).toBe('');
    expect(await box.ok(`ngroup -R --hidden . --type f ${by} --max 1`)).toBe('./z\n');
  }
});

test('a trash folder that is named is compared, but its file is not kept in place of another', async () => {
  const box = new Sandbox({ '#recycle/a': 'same', 'photos/a': 'same' });
  expect(await box.ok(`ngroup -R photos --by-content --against '#recycle'`)).toBe('photos/a\n');
  expect(await box.ok('ngroup -R * --by-content --skip 1')).toBe('#recycle/a\n');
  expect(await box.ok(`ngroup -R * --by '{name}' --skip 1`)).toBe('');
});

test('a working file is not printed for deletion, but is listed if it is not backed up', async () => {
  const box = new Sandbox({ 'd/.npaths-keep-1': 'one', 'd/.npaths-keep-2': 'two', 'lib/a': 'one' });
  const ngroup = (args: string) => box.ok(`ngroup -R --hidden d --against lib ${args}`);
  expect(await ngroup('--by-content')).toBe('');
  expect(await ngroup(`--by '{stem}' --invert`)).toBe('');
  expect(await ngroup('--by-content --invert')).toBe('d/.npaths-keep-2\n');
});

describe.for(['--skip 1', '--skip-size 5'])('%s keeps the newest real file', (skip) => {
  test.for([
    ['a link to it', 'ln -s b2 d/latest', 'd/*'],
    ['a link to it that sorts after it', 'ln -s b2 d/alias', 'd/*'],
    ['a hard link that sorts after it', 'ln d/b2 d/alias', 'd/*'],
    ['a broken link', 'ln -s gone d/latest', 'd/*'],
    ['a link to a file elsewhere', 'echo x > x; ln -s ../x d/latest', 'd/*'],
    ['its folder, if that is newer', 'touch d', 'd d/*'],
    ['its folder, if that is older', 'touch -d 2020-01-01 d', 'd d/*'],
    ['its AppleDouble file', 'echo x > d/._b2', 'd/* d/._b2'],
  ])('beside %s', async ([, setup, paths]) => {
    const box = new Sandbox({ 'd/b1': 'old!', 'd/b2': 'new!' });
    await box.ok(`touch -d 2024-01-01 d/b1; touch -d 2024-01-02 d/b2; ${setup}`);
    expect(await box.ok(`ngroup --sort mtime --reverse ${skip} ${paths}`)).toBe('d/b1\n');
  });
});

test('an empty file or a folder is not all that --skip-size keeps', async () => {
  const box = new Sandbox({ a: '', 'b/': '', c: 'large', d: 'large' });
  expect(await box.ok('ngroup --skip-size 2 *')).toBe('d\n');
});

test('links and missing files count only in a group that has nothing else', async () => {
  const box = new Sandbox({ c: 'c', d: 'd', k: '->c', l: '->d' });
  expect(await box.ok('ngroup --skip 1 a b; ngroup --skip 1 k l; ngroup --skip 1 a c d')).toBe(lines('b l d'));
});

test.for([
  ['card --by-content --skip 1', ''],
  [`card --by '{f-1}' --min 2`, ''],
  ['card --by-content --against lib', 'card/._a_1\ncard/a_1\n'],
  [`card --by '{f-1}' --against lib`, 'card/._a_1\ncard/a_1\n'],
  [`card --by '{dir}' --print counts`, '2\tcard\n'],
])('AppleDouble files: %s', async ([args, stdout]) => {
  const box = new Sandbox({
    ...{ 'card/a_1': 'a', 'card/._a_1': 'tags', 'card/b_2': 'b', 'card/._b_2': 'tags' },
    ...{ 'lib/a_1': 'a', 'lib/._a_1': 'tags', 'lib/._b_2': 'tags' },
  });
  expect(await box.run(`ngroup -R --hidden --sort name ${args}`)).toMatchObject({ status: 0, stdout });
});
