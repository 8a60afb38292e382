import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { asOrdinaryUser, withFault } from '#support/system';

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

test('--force keeps the mode of each file that it replaces', async () => {
  const box = new Sandbox({ f: 'a\nb\nc\n', f_1: '', f_2: '' });
  const script = 'umask 022; chmod 600 f_1; chmod 775 f_2; nsplit -l 1 --force f > /dev/null; stat -c %a f_?';
  expect(await box.ok(script)).toBe('600\n775\n644\n');
});

test('a failure leaves none of the new folders, however deep', async () => {
  const box = new Sandbox({ f: 'a\nb\n' });
  await box.refuses('nsplit -l 1 --into x/y/z f', /no space/, withFault({ before: '^mkdir x/y/z', action: 'ENOSPC' }));
});

test.for([
  ['grows', 'echo c >> f'],
  ['is rewritten with its size and time kept', 'cp -p f $T/time; seq 2 > f; touch -r $T/time f'],
])('a source that %s after it was read gets a warning', async ([, script]) => {
  const box = new Sandbox({ f: 'a\nb\n' });
  const { stderr } = await box.run('nsplit -l 1 f', withFault({ before: '^link ', action: `sh:${script}` }));
  expect(stderr).toMatch(/f: changed while it was being split/);
  expect((await box.run('nsplit -l 1 --force f')).stderr).toBe('');
});

test('after a kill, .npaths-tmp-* is all that is safe to delete, and no more', async () => {
  const box = new Sandbox({ f: 'a\nb\n', f_1: 'old' });
  await box.run('nsplit -l 1 --force f', withFault({ before: '^link ', action: 'SIGKILL' }));
  await box.ok('rm .npaths-tmp-*; mv .npaths-replaced-* kept');
  expect(box.tree()).toEqual({ f: 'a\nb\n', kept: 'old' });
});
