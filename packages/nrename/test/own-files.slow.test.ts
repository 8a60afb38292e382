import { expect, test } from 'vitest';
import { ROOT, Sandbox } from '#support/sandbox';

// Parts of the command load on demand, and must have loaded by the time that its files move.
test.for([
  "-R --dirs --exclude '*.tmp' --where '{size}>=0' 's/^old-/new-/' .",
  "--pair --sanitize --to '{name|slice:4|lower}{namedate?now:%Y}' old-1",
  "--skip-identical 'y/o/O/' old-1",
  '--shift 1 old-1',
])('nrename %s can rename the folder that it is installed in, and undo that', async (args) => {
  const box = new Sandbox();
  const script = `cp -r "$ROOT/packages/nrename/dist" old-1
    node old-1/main.cjs ${args} > /dev/null; test ! -e old-1
    node */main.cjs -q --undo > /dev/null; ls`;
  expect(await box.ok(script, { env: { ROOT } })).toBe('old-1\n');
});
