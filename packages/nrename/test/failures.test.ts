import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, Sandbox } from '#support/sandbox';
import { withFault } from '#support/system';
import { mixedBatch } from './mixed-batch';

test.for([
  ['EIO', 'kernel'],
  ['ENOSPC', 'kernel'],
  ['EACCES', 'kernel'],
  ['EIO', 'link'],
  ['SIGINT', 'kernel'],
] as const)('%s at each operation in turn, moving by %s: all or nothing', async ([action, way]) => {
  const { box, reset, command, snapshot, before, after } = mixedBatch();
  const operations = await listOperations(box, command, { way });
  let rollbacks = 0;
  for (const [index, operation] of operations.entries()) {
    reset();
    const { status, stdout, stderr } = await box.run(command, withFault({ at: index + 1, action, way }));
    const context = `${operation}\n${stderr}`;
    // A folder that may not be removed is no error, and simply stays.
    const kept = action === 'EACCES' && /^rmdir old/.test(operation) ? { 'old/': '' } : {};
    if (status === 0) expect(snapshot(), context).toEqual({ ...after, near: { ...after.near, ...kept } });
    else {
      expect(snapshot(), context).toEqual(before);
      expect({ status, stdout }, context).toEqual({ status: action === 'SIGINT' ? action : 2, stdout: '' });
      expect(await box.ok('nrename --history'), context).toBe('');
      rollbacks++;
    }
  }
  expect(rollbacks).toBeGreaterThan(operations.length / 2);
});

test('when the rollback fails too, a later --undo finishes it', async () => {
  const { box, reset, command, snapshot, before } = mixedBatch();
  const operations = await listOperations(box, command, { way: 'link' });
  for (const [index, operation] of operations.entries()) {
    reset();
    await box.run(command, withFault({ at: index + 1, action: 'EIO', persists: true, way: 'link' }));
    const { stderr } = await box.run('nrename --undo');
    expect(snapshot(), `${operation}\n${stderr}`).toEqual(before);
  }
});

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
