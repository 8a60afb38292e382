import { statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { files, lines, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, has, isLinux, withFault } from '#support/system';

test.for([
  ['njoin c1 x c10 x c2', 'c1xc2xc10'],
  ['njoin --sort none c10 c2', 'c10c2'],
  ['njoin --paste c10 c2', 'c10\tc2\n'],
  ['njoin --reverse c1 c10 c2', 'c10c2c1'],
  [`printf 'x\\nc10\\nc2\\nx\\n' | njoin`, 'xc2c10'],
  ['njoin -n -o all x c1', 'x -> all\nc1 -> all\n'],
  [`njoin --match '^(c)' --by '{1}' --format json *`, '{"key":"c","from":["c1","c2","c10"],"to":"c_merged"}\n'],
  [`njoin --by '{name|slice:0:1}' --to '{n}of{total}' --into out *`, lines('out/1of2 out/2of2')],
  [`njoin --by '{name|slice:0:1}' --min 2 --print sources *`, lines('c1 c2 c10')],
])('%s', async ([script, stdout]) => {
  expect(await new Sandbox('c1 c2 c10 x').ok(script)).toBe(stdout);
});

test.for([
  ['njoin --force -o b a b', /also an input/],
  ['njoin --force -o link a b', /also an input/],
  ['njoin a b >> b', /also an input/],
  ['njoin a link >> b', /also an input/],
  ['njoin -o b a', /--force/],
  [`njoin --by '{name}' --to same a b`, /same name/],
  [`njoin --by '{name}' --into out a gone`, /gone: does not exist/],
  ['njoin d', /-R \(--recursive\)/],
  ['njoin --print sources a', /--print needs/],
] as const)('refuses %s', async ([script, message]) => {
  await new Sandbox({ ...files('a b d/x'), link: '->b' }).refuses(script, message);
});

test('an unreadable member is found before anything is written', async () => {
  const box = new Sandbox('a b');
  const njoin = asOrdinaryUser(box, 'njoin');
  expect(await box.run(`chmod 0 b; ${njoin} a b`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: 'njoin: b: permission denied\n',
  });
});

test('an output allows no more than its most private member', async () => {
  const box = new Sandbox('a b');
  await box.ok('chmod 640 b; umask 022; njoin -o all a b');
  expect(statSync(`${box.dir}/all`).mode & 0o777).toBe(0o640);
});

test('a closed pipe ends the data quietly', async () => {
  expect(await new Sandbox().run('{ yes || true; } | njoin - | head -n 1')).toEqual({
    status: 0,
    stdout: 'y\n',
    stderr: '',
  });
});

test('any number of members works with few open files, side by side too', async () => {
  const box = new Sandbox(
    Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`p${1000 + index}`, `${index}\n`.repeat(index % 4)])),
  );
  const expected = await box.ok('cat *; paste *');
  expect(await box.ok('ulimit -n 64; ls | njoin; ls | njoin --paste')).toBe(expected);
});

test.runIf(isLinux).for([
  ['inner', ''],
  ['left', '-a 1'],
  ['outer', '-a 1 -a 2'],
])('a join of the kind %s has the rows that GNU join gives', async ([kind, gnuOptions]) => {
  const table = fc
    .array(fc.tuple(fc.constantFrom('1', '01', '10', 'é', 'K'), fc.nat(9), fc.nat(9)), { minLength: 1 })
    .map((rows) => rows.map((row) => `${row.join('\t')}\n`).join(''));
  const tables = fc.sample(table, { seed: 11, numRuns: 40 });
  const box = new Sandbox(Object.fromEntries(tables.map((content, index) => [`t${index >> 1}_${index % 2}`, content])));
  await box.ok(`njoin --by '{f1}' --on 1 --join ${kind} --into ours --to '{key}' *`, {
    env: { NPATHS_BLOCK_BYTES: '3' },
  });
  const gnu = await box.ok(
    `for key in $(ls ours); do join -t $'\\t' -o auto ${gnuOptions} <(sort \${key}_0) <(sort \${key}_1) | sort; done`,
  );
  expect(await box.ok('for file in ours/*; do sort $file; done')).toBe(gnu);
});

test.for([
  'split -x -l 10 big x; ls x* | njoin',
  'split -x -l 10 big x; njoin x*',
  'split -x -a 4 -l 100 big x; find . -name "x*" | njoin',
  `mkdir d; split -x -l 100 big d/x; njoin -R d`,
  `split -x -l 100 big p_; njoin --by '{f1}' p_* > /dev/null; cat p_merged`,
  `split -x -l 100 big p_; cp p_00 q_0; find . -name '?_*' | njoin --by '{f1}' > /dev/null; cat p_merged`,
])('pieces numbered in hexadecimal keep their order: %s', async (script) => {
  const { status, stderr } = await new Sandbox().run(`seq 3000 > big; { ${script}; } | cmp - big`);
  expect([status, stderr]).toEqual([0, '']);
});

test.for([
  ['njoin log.3 log.2 log.1', '3 2 1'],
  ['ls -r log.* | njoin', '3 2 1'],
  ['ls -r log.[12] | njoin', '2 1'],
  ['njoin log.* log.1', '1 2 3 1'],
  [`printf '%s\\n' log.3 log.2 log.1 | njoin --by '{stem}' --to all > /dev/null; cat all`, '3 2 1'],
  [`printf '%s\\n' log.2 log.1 | njoin --paste | tr '\\t' '\\n'`, '2 1'],
  [`printf '%s\\n' log.1 log.2 | njoin --paste | tr '\\t' '\\n'`, '1 2'],
])('a chosen order is kept: %s', async ([script, order]) => {
  expect(await new Sandbox({ 'log.1': '1\n', 'log.2': '2\n', 'log.3': '3\n' }).ok(script)).toBe(lines(order));
});

test('names of one length stay in byte order only if they came in it', async () => {
  const script = `printf '%s\\n' p10z p9zz | njoin; printf '%s\\n' p9zz p10z | njoin; njoin p10z1 p1z10`;
  expect(await new Sandbox('p10z p9zz p10z1 p1z10').run(script)).toEqual({
    status: 0,
    stdout: 'p10zp9zz' + 'p9zzp10z' + 'p10z1p1z10',
    stderr: '',
  });
});

test('a source that changes during the merge leaves no output', async () => {
  const box = new Sandbox('a b');
  expect(await box.run(`mkfifo $T/p; { echo late >> a; } > $T/p & njoin -o all a $T/p`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a: changed while/),
  });
  expect(box.tree()).toEqual({ a: 'alate\n', b: 'b' });
});

test('--print sources names nothing if a file changed after it was read', async () => {
  const box = new Sandbox('a b');
  const fault = withFault({ before: '^(rename|link).* all', action: 'sh:echo late >> a' });
  expect(await box.run('njoin -o all --print sources a b', fault)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/a: changed while/),
  });
});

test('a header that changes between the check and the merge is an error', async () => {
  const box = new Sandbox({ a: 'x,y\n1,2\n', b: 'x,y\n3,4\n' });
  const fault = withFault({ before: '^open .*npaths-', action: 'sh:echo x,z > b' });
  expect(await box.run('njoin --csv -o all a b', fault)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/b: its header changed/),
  });
  expect(Object.keys(box.tree())).toEqual(['a', 'b']);
});

test('--force keeps the mode of the file that it replaces', async () => {
  const box = new Sandbox('a out');
  await box.ok('chmod 600 out; njoin --force -o out a');
  expect([box.tree().out, statSync(`${box.dir}/out`).mode & 0o777]).toEqual(['a', 0o600]);
});

test('xz members are read, and an xz output is written', async ({ skip }) => {
  if (!has('xz')) skip('xz is not installed');
  const script = `printf 'h\\n1\\n' | xz > a.xz; njoin --csv -o all.xz a.xz b; xz -dc all.xz`;
  expect(await new Sandbox({ b: 'h\n2\n' }).ok(script)).toBe('all.xz\nh\n1\n2\n');
});
