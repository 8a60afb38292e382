import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { sample } from '#support/sampling';
import { withFault } from '#support/system';
import { mixedBatch } from './mixed-batch';

test.for([
  ['moves', 'EIO', 'kernel', 1],
  ['moves', 'ENOSPC', 'kernel', 4],
  ['moves', 'EACCES', 'kernel', 1],
  ['moves', 'EIO', 'link', 1],
  ['moves', 'SIGINT', 'kernel', 1],
  ['swap', 'EIO', 'kernel', 1],
  ['copies', 'EIO', 'kernel', 1],
  ['copies', 'SIGINT', 'kernel', 4],
  ['links', 'ENOSPC', 'link', 4],
] as const)(
  '%s: %s at each operation in turn, by %s with -j %i, is all or nothing',
  async ([kind, action, way, jobs]) => {
    const { box, reset, command, snapshot, births, before, after } = mixedBatch(kind, jobs);
    const operations = await listOperations(box, command, { way });
    const points = sample(operations.entries(), 6);
    let rollbacks = 0;
    for (const [index, operation] of points) {
      reset();
      const originals = births();
      const { status, stdout, stderr } = await box.run(command, withFault({ at: index + 1, action, way }));
      const context = `${operation}\n${stderr}`;
      // A folder that cannot be pruned simply stays.
      const kept = operation === 'rmdir old' && action !== 'SIGINT' ? { 'old/': '' } : {};
      if (status === 0) expect(snapshot(), context).toEqual({ ...after, near: { ...after.near, ...kept } });
      else {
        expect(snapshot(), context).toEqual(before);
        expect(births(), context).toEqual(originals);
        expect({ status, stdout }, context).toEqual({ status: action === 'SIGINT' ? action : 2, stdout: '' });
        expect(readdirSync(box.state, { recursive: true }).join(), context).not.toMatch(/jsonl/);
        rollbacks++;
      }
    }
    expect(rollbacks).toBeGreaterThanOrEqual(points.length / 3);
  },
);

test.for(['moves', 'copies'] as const)('%s: when the rollback fails too, a later --undo finishes it', async (kind) => {
  const { box, reset, command, snapshot, before } = mixedBatch(kind);
  const operations = await listOperations(box, command, { way: 'link' });
  const points = sample(operations.entries(), 6);
  let unfinished = 0;
  for (const [index, operation] of points) {
    reset();
    const failed = await box.run(command, withFault({ at: index + 1, action: 'EIO', persists: true, way: 'link' }));
    if (/unfinished/.test(failed.stderr)) unfinished++;
    const { stderr } = await box.run('nrename --undo');
    expect(snapshot(), `${operation}\n${failed.stderr}${stderr}`).toEqual(before);
  }
  expect(unfinished).toBeGreaterThanOrEqual(points.length / 3);
});
