import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { Sandbox } from '#support/sandbox';
import { asOrdinaryUser } from '#support/system';

describe('--by-content', () => {
  test('groups are exactly the files with equal bytes, however alike the others are', async () => {
    const content = fc
      .tuple(fc.constantFrom(1, 100, 300_000), fc.nat(8))
      .map(([size, spot]) => Buffer.alloc(size).fill(1, ((spot * size) / 9) | 0, (((spot * size) / 9) | 0) + 1));
    const contents = fc.sample(content, { seed: 15, numRuns: 90 });
    const box = new Sandbox(Object.fromEntries(contents.map((bytes, index) => [index, bytes])));
    const expected = new Map();
    for (const [index, bytes] of contents.entries()) {
      const key = createHash('sha256').update(bytes).digest('hex');
      expected.set(key, { key, paths: [...(expected.get(key)?.paths ?? []), String(index)] });
    }
    const stdout = await box.ok('ngroup --by-content --format json *');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([...expected.values()]);
  });

  test('a file is never a copy of itself, and empty files, links and pipes are no copies', async () => {
    const box = new Sandbox({
      'd/a.jpg': 'same',
      'd/a (1).jpg': 'same',
      'd/only': 'lone',
      'd/e1': '',
      'd/e2': '',
      'd/link': '->only',
      view: '->d',
    });
    expect(await box.ok('ln d/only d/hard; mkfifo d/pipe; ngroup --by-content --skip 1 view/* d/* d/only')).toBe(
      'd/a (1).jpg\n',
    );
  });

  test('a file of a size of its own is not opened', async () => {
    const box = new Sandbox({ a: 'same', b: 'same', unique: 'longer' });
    const operations = await listOperations(box, 'ngroup --by-content *', { reads: true });
    expect(operations).toContain('open a');
    expect(operations).not.toContain('open unique');
  });

  test('an unreadable file is reported and left out', async () => {
    const box = new Sandbox({ a: 'same', b: 'same', c: 'same' });
    const ngroup = asOrdinaryUser(box, 'ngroup');
    expect(await box.run(`chmod 0 a; ${ngroup} --by-content --skip 1 *`)).toEqual({
      status: 2,
      stdout: 'c\n',
      stderr: 'ngroup: a: permission denied\n',
    });
  });

  test('with --by, the key and the bytes must both be the same', async () => {
    const box = new Sandbox({ 'x/b': 'one', 'y/b': 'one', 'y/c': 'one', 'z/b': 'two', 'y/a': 'two', 'z/a': 'two' });
    expect(await box.ok(`ngroup -R . --by '{name}' --by-content --min 2 --format json`)).toBe(
      '{"key":"a","paths":["./y/a","./z/a"]}\n{"key":"b","paths":["./x/b","./y/b"]}\n',
    );
  });

  test('folders are not taken for "no duplicates"', async () => {
    const box = new Sandbox({ 'd/a': 'same', 'd/b': 'same', link: '->d' });
    await box.refuses('ngroup --by-content --match a d . link', /d: is a folder; add -R/);
    await box.refuses('ngroup --by-content -R link', /typed with a \//);
    expect(await box.run('ngroup --by-content --skip 1 d d/* link')).toMatchObject({
      status: 0,
      stdout: 'd/b\n',
      stderr: '',
    });
  });
});
