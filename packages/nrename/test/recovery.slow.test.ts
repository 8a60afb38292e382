import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { sample } from '#support/sampling';
import { files, Sandbox } from '#support/sandbox';
import { withFault } from '#support/system';
import { killPoints, mixedBatch } from './mixed-batch';

test.for([
  ['moves', '--undo', '--undo', '^unlink r2'],
  ['moves', '--undo', '--resume', '^rename tree .*moved'],
  ['moves', '--resume', '--undo', '^unlink c1'],
  ['moves', '--resume', '--resume', '^rename big .*moved'],
  ['swap', '--undo', '--undo', '^unlink .*moved'],
  ['copies', '--undo', '--resume', '^rename .*npaths.* link2'],
  ['copies', '--undo', '--undo', '^rename .*done'],
] as const)(
  '%s: %s killed before each of its operations, then %s, after a kill at %s',
  async ([kind, first, second, moment]) => {
    const { box, reset, command, snapshot, before, after } = mixedBatch(kind);
    const crash = async () => {
      reset();
      const { status } = await box.run(command, withFault({ before: moment, action: 'SIGKILL', way: 'link' }));
      expect(status).toBe('SIGKILL');
    };
    await crash();
    const operations = await listOperations(box, `nrename ${first}`, { way: 'link' });
    // After the last rename the recovery is complete, and there is nothing left to do.
    for (const at of sample(killPoints(operations.slice(0, -1)), 3)) {
      await crash();
      await box.run(`exec nrename ${first}`, withFault({ at, action: 'SIGKILL', way: 'link' }));
      await box.ok(`nrename ${second}`);
      expect(snapshot(), operations[at - 1]).toEqual(second === '--undo' ? before : after);
    }
  },
);

test('an undo that skips a deleted file, killed before each of its operations', async () => {
  const box = new Sandbox();
  const prepare = async () => {
    box.reset('a b c 1 2 3');
    await box.ok('nrename y/abc123/bca234/ *; rm c 3');
  };
  const undo = 'exec nrename --undo --on-conflict skip';
  await prepare();
  const operations = await listOperations(box, undo);
  for (const at of sample(killPoints(operations.slice(0, -1)), 3)) {
    await prepare();
    await box.run(undo, withFault({ at, action: 'SIGKILL' }));
    await box.ok(undo);
    expect(box.tree(), operations[at - 1]).toEqual(files('a c 1 3'));
  }
});
