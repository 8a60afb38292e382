import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, readTree, Sandbox } from '#support/sandbox';
import { hasOtherDevice, onOtherDevice, withFault } from '#support/system';

test('an undo that fails part-way leaves the run standing', async () => {
  const box = new Sandbox('a1 a2');
  await box.ok('nrename s/a/b/ a*');
  await box.refuses('nrename --undo', /rolled back/, withFault({ before: 'rename b1 a1', action: 'EIO' }));
  await box.ok('nrename --undo');
  expect(box.tree()).toEqual(files('a1 a2'));
});

test.for([
  ['kernel', '^exclusive-rename a2'],
  ['link', '^link a2'],
  ['check', '^rename a1'],
] as const)('by %s, a file that appears at a target after the check is not overwritten', async ([way, before]) => {
  const box = new Sandbox('a1 a2');
  const { status, stderr } = await box.run(
    'nrename s/a/b/ a*',
    withFault({ way, before, action: 'sh:printf b2 > b2' }),
  );
  expect(stderr).toMatch(/a2 to b2: already exists; all was rolled back/);
  expect(status).toBe(2);
  expect(box.tree()).toEqual(files('a1 a2 b2'));
});

test.for([
  ['--copy', 'kernel'],
  ['--copy', 'link'],
  ['--copy', 'check'],
  ['--link', 'kernel'],
  ['a move to another device', 'kernel'],
  ['a move to another device', 'link'],
] as const)('publishing a copy never overwrites: %s, by %s', async ([kind, way], { skip }) => {
  const isMove = !kind.startsWith('--');
  skip(isMove && !hasOtherDevice, 'needs a second device');
  const box = new Sandbox('a1 a2');
  const target = isMove ? onOtherDevice() : box.scratch;
  // Every check has passed by now, and only the rename itself can notice.
  const before = String.raw`^(exclusive-rename|link) \S*\.npaths-tmp-\S* \S*/a2$`;
  const fault = withFault({ way, before, action: `sh:printf theirs > ${target}/a2` });
  await box.refuses(`nrename ${isMove ? '' : kind} --into ${target} a1 a2`, /already exists.*rolled back/, fault);
  expect(readTree(target)).toEqual({ a2: 'theirs' });
});

test('publishing the copy of a folder does not replace an empty folder', async () => {
  const box = new Sandbox('d/a');
  const fault = withFault({ before: String.raw`^exclusive-rename \S*\.npaths-tmp-`, action: 'sh:mkdir $T/d' });
  await box.refuses('nrename --copy --into $T d', /already exists.*rolled back/, fault);
  expect(readTree(box.scratch)).toEqual({ 'd/': '' });
});

test.for([
  ['kernel', ['exclusive-rename a b']],
  ['link', ['link a b', 'unlink a']],
  ['check', ['link a b', 'rename a b']],
] as const)('the way by %s makes these calls', async ([way, calls]) => {
  const box = new Sandbox('a');
  const operations = await listOperations(box, 'nrename --no-journal s/a/b/ a', { way });
  expect(operations.filter((operation) => operation !== 'fsync')).toEqual(calls);
  expect(box.tree()).toEqual(files('b<a'));
});

test('the plan is synced before the first move, and there is no sync for each file', async () => {
  const box = new Sandbox(files(Array.from({ length: 100 }, (_, index) => `a${index}`)));
  const kinds = (await listOperations(box, 'nrename s/a/b/ a*')).map((operation) => operation.split(' ')[0]);
  expect(kinds.join(' ')).toMatch(/write fsync fsync (exclusive-rename ){100}fsync rename fsync$/);
});

test.for(['EIO', 'EACCES'])('on a mount that answers link with %s, a plain rename is used', async (action) => {
  const box = new Sandbox('a');
  await box.ok('nrename s/a/b/ a', withFault({ way: 'link', before: '^link a b', action }));
  expect(box.tree()).toEqual(files('b<a'));
});

test.for([
  ['kernel', '^exclusive-rename a', 'ENOENT'],
  ['kernel', '^exclusive-rename a', 'EIO'],
  ['link', '^link a', 'EEXIST'],
  ['link', '^unlink a', 'EIO'],
  ['check', '^rename a', 'ENOENT'],
] as const)('by %s, %s that reports %s after it has happened counts as done', async ([way, before, action]) => {
  const box = new Sandbox('a');
  expect(await box.ok('nrename s/a/b/ a', withFault({ way, before, action, happens: true }))).toBe('b\n');
  expect(box.tree()).toEqual(files('b<a'));
});

test('a source that was deleted is not taken for moved because its new name was taken too', async () => {
  const box = new Sandbox('a other');
  const action = 'sh:rm a; mv other b';
  const { status } = await box.run('nrename s/a/b/ a', withFault({ before: '^exclusive-rename a', action }));
  expect(status).toBe(2);
});

test("without a renameat2 wrapper, as in musl before 1.2.6, the kernel's call is made by its number", async () => {
  const box = new Sandbox('a');
  const operations = await listOperations(box, 'nrename --no-journal s/a/b/ a', { way: 'number' });
  expect(operations[0]).toBe('exclusive-rename a b');
  expect(box.tree()).toEqual(files('b<a'));
});

test('with -j, folders are renamed in at the same time, and the results come in the same order', async () => {
  const box = new Sandbox('d/a1 d/a2 e/a1 e/a2');
  const operations = await listOperations(box, 'nrename -j 2 s/a/b/ */* > $T/out');
  const renamed = operations.filter((operation) => /^exclusive/.test(operation)).map((line) => line.split(' ')[1]);
  expect(renamed.slice(0, 2)).toEqual(['d/a1', 'e/a1']);
  expect(await box.ok('cat $T/out')).toBe('d/b1\nd/b2\ne/b1\ne/b2\n');
});
