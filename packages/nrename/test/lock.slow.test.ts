import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { files, readTree, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, isRoot, withFault } from '#support/system';

const IN_CONTAINER = 'unshare -pf --mount-proc';

function hasNamespaces() {
  try {
    return execFileSync('sh', ['-c', `${IN_CONTAINER} true`], { stdio: 'ignore' }) === null;
  } catch {
    return false;
  }
}

describe.runIf(hasNamespaces())('a run in another PID namespace', () => {
  test.for(['kernel', 'link'] as const)('is not taken for dead while it is at work, by %s', async (way) => {
    const box = new Sandbox('a1 a2');
    const action = `sh:${IN_CONTAINER} nrename --undo 2> $T/undo || true`;
    await box.ok('nrename s/a/b/ a*', withFault({ way, before: '(rename|link) a2', action }));
    expect(readTree(box.scratch).undo).toMatch(/still at work/);
    expect(box.tree()).toEqual(files('b1<a1 b2<a2'));
  });

  test('is recovered once it is dead', async () => {
    const box = new Sandbox('a1 a2');
    await box.run('nrename s/a/b/ a*', withFault({ before: 'rename a2', action: 'SIGKILL' }));
    await box.ok(`${IN_CONTAINER} nrename --resume`);
    expect(box.tree()).toEqual(files('b1<a1 b2<a2'));
  });

  test('without a lock counts as alive, until the user says otherwise', async () => {
    const box = new Sandbox('a1 a2');
    await box.run('nrename s/a/b/ a*', withFault({ way: 'link', before: 'link a2', action: 'SIGKILL' }));
    const message = await box.refuses(`${IN_CONTAINER} nrename --resume`, /cannot be seen from here/);
    await box.ok(`mv ${/rename (\/.*) to (.*)/.exec(message).slice(1).join(' ')}; ${IN_CONTAINER} nrename --resume`);
    expect(box.tree()).toEqual(files('b1<a1 b2<a2'));
  });
});

describe.runIf(isRoot)('as another user', () => {
  test("root's runs in the journal block nothing, and are left as they are", async () => {
    const box = new Sandbox('a x y1 y2');
    const nrename = asOrdinaryUser(box, 'nrename');
    await box.ok(`${nrename} s/a/b/ a; nrename s/x/z/ x`);
    await box.run('nrename s/y/w/ y*', withFault({ before: 'rename y2', action: 'SIGKILL' }));
    await box.refuses(`${nrename} --undo`, /sudo.*--run ID/);
    await box.ok(`${nrename} --undo --run $(${nrename} --history | cut -f1)`);
    expect((await box.run(`${nrename} s/a/c/ a; ${nrename} --history`)).stderr).toMatch(/left out 2 runs/);
    await box.ok('nrename --resume');
    expect(box.tree()).toEqual(files('c<a z<x w1<y1 w2<y2'));
  });

  test('with no home, the error says what to set', async () => {
    const box = new Sandbox('a');
    const nrename = asOrdinaryUser(box, 'nrename', 54321);
    const homeless = { env: { HOME: undefined, XDG_STATE_HOME: undefined } };
    await box.refuses(`${nrename} s/a/b/ a`, /HOME is not set.*--no-journal/, homeless);
    expect(await box.ok(`${nrename} --no-journal s/a/b/ a`, homeless)).toBe('b\n');
  });
});
