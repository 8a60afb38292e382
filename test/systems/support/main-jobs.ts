import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { files } from '#support/sandbox';
import { Box, type System } from './box';

const KILL = { before: '^exclusive-rename .*a2', action: 'SIGKILL' };

/** What must work on every system: each command's main job, undo and resume. */
export function testMainJobs(system: System) {
  test('nrename renames, swaps and changes case, and undoes each', async () => {
    const box = new Box(system, 'a b sub/é日本😀');
    expect(await box.ok('nrename y/ab/ba/ a b')).toBe('b\na\n');
    await box.ok('nrename --to {name|upper} sub/é日本😀');
    expect(box.tree()).toEqual(files('a<b b<a sub/É日本😀<sub/é日本😀'));
    for (const run of [2, 1]) expect((await box.run('nrename --undo')).status, `run ${run}`).toBe(0);
    expect(box.tree()).toEqual(files('a b sub/é日本😀'));
  });

  test('a file that takes the new name at the last moment is not replaced', async () => {
    const box = new Box(system, 'a');
    const fault = { before: '^exclusive-rename', action: 'sh:echo other> b' };
    const { status, stderr } = await box.run('nrename s/a/b/ a', { fault });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/already exists/)]);
    expect(box.tree()).toEqual({ a: 'a', b: expect.stringMatching(/^other/) });
  });

  test('nrename copies a tree, and takes the copy back', async () => {
    const box = new Box(system, 'card/a card/sub/b');
    await box.ok('nrename --copy --into lib card');
    expect(box.tree()).toEqual(files('card/a card/sub/b lib/card/a<card/a lib/card/sub/b<card/sub/b'));
    expect((await box.run('nrename --undo')).status).toBe(0);
    expect(box.tree()).toEqual(files('card/a card/sub/b'));
  });

  test.for([
    ['--resume', 'b1<a1 b2<a2 b3<a3'],
    ['--undo', 'a1 a2 a3'],
  ])('%s ends a killed run, though another process has its number by now', async ([option, after]) => {
    const box = new Box(system, 'a1 a2 a3');
    await box.run('nrename s/a/b/ a1 a2 a3', { fault: KILL });
    expect(box.tree()).toEqual(files('b1<a1 a2 a3'));
    const open = join(box.state, 'npaths/open');
    const [name] = readdirSync(open);
    // The script runs in the process that takes the run up, so the number is surely in use.
    const [from, to] = [name, name.replace(/\.\d+-lock/, '.PID-lock')].map((one) => system.native(join(open, one)));
    expect(to).toContain('PID');
    const preload = `require('fs').renameSync(${JSON.stringify(from)}, ${JSON.stringify(to)}.replace('PID', process.pid))`;
    expect((await box.run(`nrename ${option}`, { preload })).status).toBe(0);
    expect(box.tree()).toEqual(files(after));
  });

  test('a run that is at work is not taken for a dead one', async () => {
    const box = new Box(system, 'a1 a2');
    const [pause, paused] = ['pause.cjs', 'paused'].map((name) => join(box.top, name));
    writeFileSync(
      pause,
      `const fs = require('fs'), file = ${JSON.stringify(system.native(paused))};
      fs.writeFileSync(file, '');
      setInterval(() => fs.existsSync(file) || process.exit(), 50);`,
    );
    const action = `sh:"${system.native(system.node.at(-1))}" "${system.native(pause)}"`;
    const first = box.run('nrename s/a/b/ a1 a2', { fault: { ...KILL, action } });
    await expect.poll(() => readdirSync(box.top), { timeout: 60_000 }).toContain('paused');
    await box.refuses('nrename --resume', /at work/).finally(() => renameSync(paused, `${paused}-no-more`));
    expect([(await first).status, box.tree()]).toEqual([0, files('b1<a1 b2<a2')]);
  });

  test('a run is undone after its folder has moved', async () => {
    const box = new Box(system, 'old/a');
    await box.ok('nrename s/a/b/ a', { cwd: 'old' });
    const [id] = readdirSync(join(box.state, 'npaths/runs'))[0].split('.');
    renameSync(join(box.dir, 'old'), join(box.dir, 'new'));
    const { status, stderr } = await box.run(`nrename --undo --run ${id} --here`, { cwd: 'new' });
    expect(status, stderr).toBe(0);
    expect(box.tree()).toEqual(files('new/a<old/a'));
  });

  test('nsplit splits by a column, and njoin puts the parts together', async () => {
    const box = new Box(system, { 'all.csv': 'k,v\r\nx,1\r\ny,2\r\n' });
    const parts = await box.ok('nsplit --by-column k --to {key}.csv all.csv');
    expect(parts).toBe('x.csv\ny.csv\n');
    await box.ok('njoin --csv -o joined.csv', { input: parts });
    expect(box.tree()).toMatchObject({ 'x.csv': 'k,v\r\nx,1\r\n', 'joined.csv': 'k,v\r\nx,1\r\ny,2\r\n' });
  });

  test('nseq-missing finds a gap', async () => {
    const { status, stdout } = await new Box(system, 'f01 f02 f04').run('nseq-missing f01 f02 f04');
    expect([status, stdout]).toEqual([1, 'f03\n']);
  });

  test('nprefix-random adds a prefix, and undoes it', async () => {
    const box = new Box(system, 'a');
    expect(await box.ok('nprefix-random --alphabet z a')).toBe('z_a\n');
    expect((await box.run('nprefix-random --undo')).status).toBe(0);
    expect(box.tree()).toEqual(files('a'));
  });

  test('ngroup finds the extra copies, and never a second spelling of the one to keep', async () => {
    const box = new Box(system, { a: 'same', b: 'same', c: 'else' });
    expect(await box.ok('ngroup --by-content --skip 1 a ./a b c')).toBe('b\n');
  });

  test('a folder that only a file of Finder or Explorer keeps from being pruned gets a note', async () => {
    const box = new Box(system, 'x/a x/.DS_Store y/b');
    const { stderr } = await box.run('nrename --into out --prune-dirs x/a y/b');
    expect(stderr).toBe('nrename: x was not removed, as it still holds .DS_Store\n');
    expect(box.tree()).toEqual(files('out/a<x/a out/b<y/b x/.DS_Store'));
  });
}
