import { statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, lines, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, isLinux, withFault } from '#support/system';

test.for([
  ['njoin c1 x c10 x c2', 'c1xc2xc10'],
  ['njoin --sort none c10 c2', 'c10c2'],
  ['njoin --paste c10 c2', 'c10\tc2\n'],
  ['njoin --reverse c1 c10 c2', 'c10c2c1'],
  [`printf 'x\\nc10\\nc2\\nx\\n' | njoin`, 'c2c10x'],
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

test.for(['EIO', 'SIGINT'])(
  '%s at each operation in turn names no source unless every output is whole',
  async (action) => {
    const before = files('a_1 a_2 b_1');
    const command = `exec njoin --by '{f1}' --into out --print sources *`;
    const box = new Sandbox(before);
    const operations = await listOperations(box, command);
    expect(operations.join('\n')).toMatch(/link .* out\/b_merged.*fsync/s);
    for (const [index, operation] of operations.entries()) {
      box.reset(before);
      const { status, stdout } = await box.run(command, withFault({ at: index + 1, action }));
      const done = [lines('a_1 a_2 b_1'), { ...before, 'out/a_merged': 'a_1a_2', 'out/b_merged': 'b_1' }];
      expect([stdout, box.tree()], operation).toEqual(status === 0 ? done : ['', before]);
    }
  },
);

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

test('thousands of groups are all checked first, warned of once, and may include a pipe', async () => {
  const tables = Array.from({ length: 5001 }, (_, index) => [`k${index}_1`, `id,v\n${index},x\n`]);
  const box = new Sandbox({ ...Object.fromEntries(tables), k0_1: 'Report\nid,v\n0,x\n1,y\n', k999_2: 'other\n' });
  const command = `njoin --header --by '{f1}' --into out --to '{key}' *`;
  await box.refuses(command, /k999_2: its header differs/);
  const { status, stderr } = await box.run(`rm k999_2; mkfifo k7_2; printf 'id,v\\n8,y\\n' > k7_2 & ${command}`);
  expect([status, stderr.match(/k0_1/g)]).toEqual([0, ['k0_1']]);
  expect(await box.ok('rm k7_2; ls out | wc -l | xargs; cat out/k7')).toBe('5001\nid,v\n7,x\n8,y\n');
});
