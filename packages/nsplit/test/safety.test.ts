import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { lines, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, mountVolume, withFault } from '#support/system';

test.for(['ENOSPC', 'SIGINT'])('%s at each operation in turn leaves all parts or none', async (action) => {
  const before = { f: 'a\nb\nc\n', 'out/2/f': 'old' };
  const command = `exec nsplit -l 1 --force --to '{n}/f' --into out f`;
  const box = new Sandbox(before);
  const operations = await listOperations(box, command);
  const after = box.tree();
  for (const [index, operation] of operations.entries()) {
    box.reset(before);
    const { status, stderr } = await box.run(command, withFault({ at: index + 1, action }));
    if (status === 0 && stderr !== '') expect(box.tree(), operation).toMatchObject(after);
    else expect(box.tree(), `${operation}\n${stderr}`).toEqual(status === 0 ? after : before);
  }
});

test('Ctrl-C is heard while a pipe is silent', async () => {
  const box = new Sandbox();
  const script = `mkfifo $T/pipe; nsplit -b 1 - < $T/pipe & exec 3> $T/pipe; echo data >&3
    until ls -A | grep -q npaths; do sleep 0.02; done; kill -INT $!; wait $!`;
  expect((await box.run(script)).status).toBe(130);
  expect(box.tree()).toEqual({});
});

test('a name that is taken while the parts are written is not overwritten', async () => {
  const box = new Sandbox({ f: 'a\nb\n' });
  expect(
    (await box.run('nsplit -l 1 f', withFault({ before: '^link .* f_2', action: 'sh:printf mine > f_2' }))).status,
  ).toBe(2);
  expect(box.tree()).toEqual({ f: 'a\nb\n', f_2: 'mine' });
});

test('--force replaces parts, warns of leftovers, and never replaces a source', async () => {
  const box = new Sandbox({ f: 'a\nb\n', f_1: 'old', f_3: 'old', 'd/f': 'c\n', x1: '->f' });
  await box.refuses('nsplit -l 1 f', /f_1: already exists.*--force/s);
  expect((await box.run('nsplit -l 1 --force f')).stderr).toMatch(/f_3 .*left over/);
  await box.refuses(`nsplit --force --to 'x{n}' f`, /x1: is also an input/);
  await box.refuses('nsplit --force --to f x1', /also an input/);
  await box.refuses('nsplit --force --to f - < f', /also an input/);
  await box.refuses('nsplit --force --to d f', /not a regular file/);
  expect(await box.run('nsplit --force --into out d/f f')).toMatchObject({
    status: 2,
    stdout: 'out/f_1\n',
    stderr: expect.stringMatching(/two sources/),
  });
  expect(box.tree()['out/f_1']).toBe('c\n');
});

test.for([
  ['755', '022', 0o644],
  ['666', '027', 0o640],
  ['600', '022', 0o600],
  ['444', '022', 0o444],
] as const)('a source with mode %s, under the umask %s', async ([mode, umask, expected]) => {
  const box = new Sandbox({ f: 'k\na\nb\na\n' });
  await box.ok(`chmod ${mode} f; umask ${umask}; ${asOrdinaryUser(box, 'nsplit')} --by-column k f`, {
    env: { NPATHS_BLOCK_BYTES: '1' },
  });
  expect(statSync(`${box.dir}/f_a`).mode & 0o777).toBe(expected);
});

test('a full disk leaves nothing', async ({ skip }) => {
  const box = new Sandbox({ f: 'line\n'.repeat(1e5) });
  mountVolume(box, 'tiny', skip);
  await box.refuses('nsplit --into volume/parts f', /no space/);
});

test('keys that differ only in case lose no rows on exFAT', async ({ skip }) => {
  const box = new Sandbox({ f: 'k\nOslo\noslo\nOSLO\n' });
  mountVolume(box, 'exfat', skip);
  expect(await box.ok(`nsplit --by-column k --into volume --to '{key}' f`)).toBe(
    lines('volume/Oslo volume/oslo_2 volume/OSLO_3'),
  );
  expect(await box.ok('tail -qn 1 volume/* | sort')).toBe(lines('OSLO Oslo oslo'));
});
