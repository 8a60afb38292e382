import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { sample } from '#support/sampling';
import { Sandbox } from '#support/sandbox';
import { has, isLinux, withFault } from '#support/system';

const REPLACING = `-l 1 --force --to '{n}/f' --into out f`;

test.for([
  ['ENOSPC', `-j 1 ${REPLACING}`],
  ['SIGINT', `-j 1 ${REPLACING}`],
  ['ENOSPC', `-j 4 ${REPLACING}`],
  ['SIGINT', `-j 4 ${REPLACING}`],
  ...(has('zstd') ? [['ENOSPC', `-j 4 -l 2 --to '{n}.zst' f`]] : []),
])('%s at each operation of nsplit %s leaves all parts or none', async ([action, args]) => {
  const before = { f: 'a\nb\nc\n', 'out/2/f': 'old' };
  const command = `exec nsplit ${args}`;
  const box = new Sandbox(before);
  const operations = await listOperations(box, command);
  const after = box.tree();
  expect(operations.length).toBeGreaterThan(8);
  for (const [index, operation] of sample(operations.entries())) {
    box.reset(before);
    const { status, stderr } = await box.run(command, withFault({ at: index + 1, action }));
    if (status === 0 && stderr !== '') expect(box.tree(), operation).toMatchObject(after);
    else expect(box.tree(), `${operation}\n${stderr}`).toEqual(status === 0 ? after : before);
  }
});

test('with -j, parts are opened at once, and each is synced before any has its name', async () => {
  const box = new Sandbox({ f: 'a\nb\nc\nd\n' });
  const operations = (await listOperations(box, 'nsplit -j 4 -l 1 f')).map((operation) => operation.split(' ')[0]);
  expect(operations.join(' ')).toContain('open open open');
  const beforeNaming = operations.slice(
    0,
    operations.findIndex((name) => /rename|^link/.test(name)),
  );
  const isInMemory = (await box.ok('stat -fc %T .')) === 'tmpfs\n';
  expect(beforeNaming.filter((name) => name === 'fsync')).toHaveLength(isInMemory ? 0 : 4);
});

test.runIf(isLinux)('-b has the kernel copy, and goes on by itself where that fails', async () => {
  const box = new Sandbox({ f: Array.from({ length: 2000 }, (_, index) => index).join() });
  const command = 'NPATHS_BLOCK_BYTES=4 nsplit --force -b 3001 f; cat f.00? | cmp - f; test "$(wc -c < f.002)" = 3001';
  expect(await listOperations(box, command)).toContain('copy-range');
  await box.ok(command, withFault({ before: '^copy-range', action: 'EXDEV' }));
});

test.for(['INT', 'TERM'])('SIG%s ends a regex that would run for ever, and leaves nothing', async (signal) => {
  const before = { f: `b\n${'a'.repeat(60)}b\n` };
  const box = new Sandbox(before);
  const script = `NPATHS_BLOCK_BYTES=2 nsplit --at '(a+)+$' f &
    until ls -A | grep -q npaths; do sleep 0.02; done; sleep 1; kill -${signal} $!; wait $!`;
  expect((await box.run(script)).status).toBe(signal === 'INT' ? 130 : 143);
  expect(box.tree()).toEqual(before);
});
