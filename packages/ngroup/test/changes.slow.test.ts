import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { Sandbox } from '#support/sandbox';
import { withFault } from '#support/system';

const TREE = { a: 'same', b: 'same' };

test.for(['--skip 1 a b', '--against a b'])(
  '%s: a file that changes or fails at any moment is no copy',
  async (args) => {
    const box = new Sandbox(TREE);
    const command = `ngroup --by-content ${args}`;
    expect(await box.ok(command)).toBe('b\n');
    const operations = await listOperations(box, command, { reads: true });
    const first = operations.findIndex((operation) => /^open [ab]$/.test(operation)) + 1;
    expect(first).toBeGreaterThan(0);
    for (let at = first; at <= operations.length; at++) {
      for (const action of ['sh:sleep 0.02; printf diff 1<> a', 'sh:sleep 0.02; printf diff 1<> b', 'EIO']) {
        box.reset(TREE);
        const { stdout, status } = await box.run(command, withFault({ at, reads: true, action }));
        expect(stdout, `${action} at ${at}`).toBe('');
        if (action === 'EIO') expect(status).toBe(2);
      }
    }
  },
);
