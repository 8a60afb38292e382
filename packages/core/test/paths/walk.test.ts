import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { forEachExpanded } from '../../src/files/walk.js';
import { compileExclusions } from '../../src/paths/glob.js';
import { forEachConcurrently } from '../../src/system/concurrency.js';

test.for([
  ['dupes', ['dupes', './dupes/a', 'x/dupes/', '/x/dupes/y/z'], ['dupes2', 'x/mydupes/a', 'Dupes']],
  ['dupes/', ['x/dupes/a'], ['dupes.txt']],
  ['*.tmp', ['a.tmp', '.a.tmp', 'x.tmp/a', 'new\nline.tmp', 'caf\udce9.tmp'], ['a.tmp.gz', 'atmp']],
  ['.*', ['.git/a', './x/.h'], ['.', './a', '../a', 'a/../b', 'a.b']],
  ['a?', ['ab', 'a😀'], ['a', 'abc', 'a/b']],
  ['a/b', ['a/b', './a//b/c'], ['x/a/b', 'a/bc']],
  ['./a', ['a/b', './a'], ['x/a']],
  ['a/*.jpg', ['a/1.jpg'], ['a/b/1.jpg']],
  ['a/**/*.jpg', ['a/1.jpg', 'a/b/c/1.jpg'], ['b/1.jpg']],
  ['a/**', ['a/b/c'], ['a', 'ab/c']],
  ['*/tmp/*', ['tmp/a', './x/y/tmp/a'], ['x/tmp', 'xtmp/a']],
  ['/x/y', ['/x/y/z'], ['x/y']],
  ['[!a-c]x', ['dx', '!x'], ['bx', '/x']],
  ['[]^[:digit:]]', [']', '^', '7'], ['d']],
  ['*.{jpg,png}', ['a.jpg', 'a.png'], ['a.gif']],
  ['a\\*', ['a*'], ['ab']],
  ['Album [2020] (1)', ['Album [2020] (1)/a', 'Album 2 (1)'], ['Album 2 1']],
  ['a[', ['a['], ['a']],
  ['café', ['cafe\u0301'], ['cafe']],
] as const)('the glob %s', ([glob, excluded, kept]) => {
  expect([...excluded, ...kept].filter(compileExclusions([glob]))).toEqual(excluded);
});

test('globs add up, and may ignore case', () => {
  expect(['THUMBS.DB', 'a.x', 'b'].filter(compileExclusions(['Thumbs.db', '*.x'], true))).toEqual(['THUMBS.DB', 'a.x']);
});

test.for(['', '.', '[z-a]', '[[:nope:]]'])('the glob "%s" is refused', (glob) => {
  expect(() => compileExclusions([glob])).toThrow(/^--exclude/);
});

const TREE = { ...files(['a/b/c/1', 'a/b/2', 'a/3', 'a/.h/4', 'd/caf\udce9/5', '6']), l: '->a', 'd/m': '->../6' };

async function walk(box, tops, options, jobs) {
  const seen = { mostInFlight: 0, inFlight: 0 };
  const fileSystem = {
    jobs,
    forEach: (items, task) =>
      forEachConcurrently(items, jobs, async (item) => {
        seen.mostInFlight = Math.max(seen.mostInFlight, ++seen.inFlight);
        await task(item);
        seen.inFlight--;
      }),
  };
  const paths: string[] = [];
  const listed = tops.split(' ').map((top) => `${box.dir}/${top}`);
  await forEachExpanded(listed, { ...options, fileSystem }, (dir, name) => paths.push(dir + name));
  return { ...seen, paths: paths.map((path) => path.slice(box.dir.length + 1)) };
}

describe.for([1, 8])('a walk with %i jobs', (jobs) => {
  test.for([
    ['a 6', { exclude: ['b', '6'] }, 'a/3'],
    ['a', { 'max-depth': 2 }, 'a/3 a/b/2'],
    ['a a/b', { 'max-depth': 2 }, 'a/3 a/b/2 a/b/c/1'],
    ['a a/b', {}, 'a/3 a/b/2 a/b/c/1'],
    ['a 6', { type: ['d'] }, 'a/b a/b/c'],
    ['d l 6', { type: ['l'] }, 'd/m l'],
    ['d', { type: ['f', 'd'] }, 'd/caf\udce9 d/caf\udce9/5'],
    ['', { contentOnly: true, dirs: true, 'max-depth': 1 }, '6'],
    ['d l', { contentOnly: true }, 'd/m d/caf\udce9/5'],
    ['l/', { hidden: true, exclude: ['b'] }, 'l/3 l/.h/4'],
  ] as const)('%s %j', async ([tops, options, expected]) => {
    expect((await walk(new Sandbox(TREE), tops, options, jobs)).paths.join(' ')).toBe(expected);
  });

  test('--type needs the path to exist', async () => {
    await expect(walk(new Sandbox(TREE), 'gone', { type: ['f'] }, jobs)).rejects.toThrow(/gone: does not exist/);
  });
});

test('folders are read concurrently, and the order stays', async () => {
  const box = new Sandbox(files(Array.from({ length: 60 }, (_, n) => `d${n % 7}/e${n % 5}/f${n}`)));
  const [plain, overlapped] = [await walk(box, '', {}, 1), await walk(box, '', {}, 8)];
  expect([plain.mostInFlight, overlapped.mostInFlight]).toEqual([0, 8]);
  expect(plain.paths).toHaveLength(60);
  expect(overlapped.paths).toEqual(plain.paths);
});
