import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, hasTerminal, isLinux, onTerminal, withFault } from '#support/system';

describe.runIf(isLinux)('with 2 GB of address space', () => {
  test.for([
    ['ngroup < /dev/zero', /empty records/],
    [`yes '' | ngroup`, /empty records/],
    [`yes $(printf 'a%.0s' {1..60000}) | ngroup`, /over the limit of \d+ MiB.*ulimit/],
    ['seq 2000000 | nrename s/1/x/', /over the limit of \d+ MiB.*ulimit/],
    [`seq -f "%.0f$(printf '/a%.0s' {1..30000})" 100 | ngroup`, /over the limit of \d+ MiB/],
  ] as const)('%s is refused', async ([script, message]) => {
    await new Sandbox().refuses(`ulimit -c 0 -v 2000000; ${script}`, message);
  });
});

test('a plan too large for the heap is refused, and the same list alone is not', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const box = new Sandbox();
  await box.refuses('seq 200000 | nrename s/1/x/', /max-old-space-size/, { env });
  expect(await box.ok('seq 200000 | ngroup | tail -n 1', { env })).toBe('200000\n');
});

describe('SIGHUP during a run', () => {
  const hangUp = withFault({ before: '^(exclusive-rename|link) .*a2 ', action: 'SIGHUP' });
  const rename = 'nrename s/a/b/ a1 a2 a3';

  test('takes it back', async () => {
    const box = new Sandbox('a1 a2 a3');
    expect((await box.run(rename, hangUp)).stderr).toMatch(/interrupted/);
    expect(box.tree()).toEqual(files('a1 a2 a3'));
  });

  test.runIf(isLinux && hasTerminal).for([
    ['started by bash', `nohup ${rename}`],
    ['in a script', `env nohup sh -c '${rename}; true'`],
    ['writing to nohup.out', onTerminal(`env nohup ${rename} < /dev/null; rm nohup.out`)],
    ['with its output redirected', onTerminal(`env nohup ${rename} > /dev/null 2>&1`)],
  ])('is ignored under nohup, %s', async ([, script]) => {
    const box = new Sandbox('a1 a2 a3');
    await box.ok(script, hangUp);
    expect(box.tree()).toEqual(files('b1<a1 b2<a2 b3<a3'));
  });
});

describe.runIf(isLinux)('at exit, where koffi hangs if a sync fails', () => {
  test.runIf(has('strace')).for([
    ['a success', 'a', 0],
    ['a failure', 'a > /dev/full', 2],
  ] as const)('stdout and stderr are not synced after %s', async ([, rest, status]) => {
    const box = new Sandbox('a');
    const traced = `strace -fy -o $T/trace -e trace=fsync,renameat2 nrename s/a/b/ ${rest} 2> $T/stderr`;
    expect((await box.run(traced)).status).toBe(status);
    const trace = await box.ok('cat $T/trace');
    expect(trace).toMatch(/renameat2\(.*RENAME_NOREPLACE/);
    expect(trace).not.toMatch(/fsync\([12]</);
  });

  test('closed descriptors do not hang it', async () => {
    const box = new Sandbox('a');
    await box.ok('timeout 60 nrename s/a/b/ a <&- >&- 2>&-');
    expect(box.tree()).toEqual(files('b<a'));
  });
});

test('an exception that nobody expected is called a bug, with exit 2', async () => {
  const box = new Sandbox({ 'break.cjs': `require('fs').lstatSync = () => undefined.size;` });
  const script = 'NODE_OPTIONS="--require ./break.cjs" ngroup --type f break.cjs';
  await box.refuses(script, /^ngroup: unexpected TypeError.*\n {2}This is a bug/);
  expect((await box.run(`NPATHS_DEBUG=1 ${script}`)).stderr).toMatch(/^ +at .*break\.cjs/m);
});
