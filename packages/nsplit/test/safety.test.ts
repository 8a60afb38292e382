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

test('--force replaces parts, and never a source', async () => {
  const box = new Sandbox({ f: 'a\nb\n', f_1: 'old', 'd/f': 'c\n', x1: '->f' });
  await box.refuses('nsplit -l 1 f', /f_1: already exists.*--force/s);
  expect(await box.ok('nsplit -l 1 --force f; cat f_1')).toBe('f_1\nf_2\na\n');
  await box.refuses(`nsplit --force --to 'x{n}' f`, /x1: is also an input/);
  await box.refuses('nsplit --force --to f x1', /also an input/);
  await box.refuses('nsplit --force --to f - < f', /also an input/);
  await box.refuses('nsplit --force --to d f', /not a regular file/);
  await box.refuses('nsplit --force --into out d/f f', /two sources/);
});

test('a fault in a later source leaves no part of an earlier one', async () => {
  await new Sandbox({ a: 'k\n1\n', b: 'k\n"open\n' }).refuses('nsplit --csv a b', /b: the quote/);
});

test.for([
  ['f_3', ''],
  ['f_01', ''],
  ['f_0', ''],
  ['f_17', '--force'],
  ['f.003', '-b 2'],
  ['p1of12', `--to 'p{n}of{total}'`],
  ['3_old.md', `--at . --to '{n}_{key|slug}.md'`],
  ['3/f', `--into '{n}' --to f`],
])('%s from an earlier run stops nsplit %s', async ([name, args]) => {
  const box = new Sandbox({ f: 'a\nb\n', [name]: 'old' });
  await box.refuses(`nsplit f ${/--at|-b/.test(args) ? '' : '-l 1'} ${args}`, new RegExp(`${name}: .*earlier run`));
});

test.for([
  ['f_2024', ''],
  ['f_3.txt', ''],
  ['g_3', ''],
  ['f_3', '--start 4'],
  ['f_9', 'f_9'],
])('%s is no part of an earlier run of nsplit %s', async ([name, args]) => {
  expect(await new Sandbox({ f: 'a\nb\n', [name]: 'old' }).ok(`nsplit -l 1 f ${args}`)).toMatch(/^f_\d\nf_\d\n/);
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

// The modes and owners of the source and of the file that is replaced, and those of the new file.
test.runIf(process.getuid?.() === 0).for([
  ['640 0:0', '', '640 0:0'],
  ['640 0:1', '', '600 0:0'],
  ['604 0:1', '', '600 0:0'],
  ['600 0:0', '666 0:0', '600 0:0'],
  ['640 0:1', '664 0:1', '660 0:1'],
  ['640 0:1', '644 0:2', '600 0:2'],
  ['600 0:0', '600 1:1', '600 0:1'],
  ['644 0:0', '640 1:1', '640 1:1'],
])('a part is no more readable than a source of %s, in place of "%s"', async ([source, old, expected]) => {
  const give = (path: string, permissions: string) =>
    `touch ${path}; chmod ${permissions.replace(' ', ` ${path}; chown `)} ${path}`;
  const script = `umask 022; ${give('f', source)}; ${old ? give('f_1', old) : ':'}; nsplit --force f | xargs stat -c '%a %u:%g'`;
  expect(await new Sandbox({ f: 'a\n' }).ok(script)).toBe(`${expected}\n`);
});

test('a failure leaves none of the new folders, however deep', async () => {
  const box = new Sandbox({ f: 'a\nb\n' });
  await box.refuses('nsplit -l 1 --into x/y/z f', /no space/, withFault({ before: '^mkdir x/y/z', action: 'ENOSPC' }));
});

test.for([
  ['grows', 'echo c >> f'],
  ['is rewritten with its size and time kept', 'cp -p f $T/time; seq 2 > f; touch -r $T/time f'],
])('a source that %s after it was read leaves no part', async ([, script]) => {
  const box = new Sandbox({ f: 'a\nb\n' });
  const { status, stderr } = await box.run(`nsplit f --filter sh -c 'cat; ${script}'`);
  expect([status, stderr, Object.keys(box.tree())]).toEqual([2, expect.stringMatching(/f: changed while/), ['f']]);
});

test('after a kill, .npaths-tmp-* is all that is safe to delete, and no more', async () => {
  const box = new Sandbox({ f: 'a\nb\n', f_1: 'old' });
  await box.run('nsplit -l 1 --force f', withFault({ before: '^link ', action: 'SIGKILL' }));
  await box.ok('rm .npaths-tmp-*; mv .npaths-replaced-* kept');
  expect(box.tree()).toEqual({ f: 'a\nb\n', kept: 'old' });
});

test('no value hides a part', async () => {
  await new Sandbox('★.txt').refuses(`nsplit --to '{stem|slug}.{n}' ★.txt`, /would be hidden/);
});

test.for(['--parts 2', '-C 30', '--parts 2 --round-robin'])('%s cuts a FASTQ file between its reads', async (args) => {
  const box = new Sandbox({ 'r.fq': '@a\nAC\n+\nII\n'.repeat(3) });
  expect(await box.ok(`nsplit ${args} r.fq | xargs grep -hc ''`)).toBe('8\n4\n');
});

test('--ignore-case applies to --grep', async () => {
  expect(await new Sandbox({ f: 'A\n', g: 'b\n' }).ok('nsplit --grep a --ignore-case f g')).toBe('f_1\n');
});
