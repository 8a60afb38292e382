import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, lines, Sandbox } from '#support/sandbox';
import { has, withFault } from '#support/system';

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

test('thousands of groups are all checked first, and may include a pipe', async () => {
  const tables = Array.from({ length: 5001 }, (_, index) => [`k${index}_1`, `id,v\n${index},x\n`]);
  const box = new Sandbox({ ...Object.fromEntries(tables), k999_2: 'other\n' });
  const command = `njoin --header --by '{f1}' --into out --to '{key}' *`;
  await box.refuses(command, /k999_2: its header differs/);
  const { status, stderr } = await box.run(`rm k999_2; mkfifo k7_2; printf 'id,v\\n8,y\\n' > k7_2 & ${command}`);
  expect([status, stderr]).toEqual([0, '']);
  expect(await box.ok('rm k7_2; ls out | wc -l | xargs; cat out/k7')).toBe('5001\nid,v\n7,x\n8,y\n');
});

test('--on refuses clearly when its files outgrow memory', async () => {
  const box = new Sandbox({ a: '1 x\n' });
  await box.refuses(
    'NODE_OPTIONS=--max-old-space-size=100 njoin --on 1 a <(seq 5000000)',
    /limit of \d+ MiB; put the largest file first/,
  );
});

test('--unique refuses clearly when its files outgrow memory, and holds nothing of the last', async () => {
  const box = new Sandbox({ a: '1\n' });
  const command = 'NODE_OPTIONS=--max-old-space-size=100 njoin --unique';
  await box.refuses(`${command} -o out <(seq 3000000) a`, /limit of \d+ MiB; put the largest file last/);
  await box.ok(`${command} a <(seq 3000000) | cmp - <(seq 3000000)`);
});

test.runIf(has('strace')).for(['> out', '-o out'])('the kernel copies large members, with %s', async (output) => {
  const box = new Sandbox();
  const script = `seq 2000 > a; seq 3000 > b; strace -fo $T/calls -e copy_file_range njoin --between - a b ${output}`;
  await box.ok(script, { env: { NPATHS_BLOCK_BYTES: '1' } });
  await box.ok(`{ cat a; printf -; cat b; } | cmp - out; test $(grep -c '= [1-9]' $T/calls) -gt 100`);
});

test.runIf(has('strace')).for(['', '--csv'])(
  'njoin %s reads ahead with -j, and gives the same result',
  async (mode) => {
    const small = Array.from({ length: 30 }, (_, index) => [`p${index}`, index % 7 ? `h\n${index}\n` : '']);
    const box = new Sandbox({ ...Object.fromEntries(small), p9: `h\n${'large\n'.repeat(100_000)}` });
    await box.ok(`njoin ${mode} p* > $T/one; strace -fyo $T/calls -e pread64 njoin ${mode} -j 4 p* | cmp - $T/one`);
    await box.ok(`grep -q 'work/p29>' $T/calls`);
  },
);
