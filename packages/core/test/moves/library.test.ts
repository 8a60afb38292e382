import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { files, ROOT, Sandbox } from '#support/sandbox';
import { has } from '#support/system';
import * as core from '../../src/index.js';

function sandbox(tree: string) {
  const box = new Sandbox(tree);
  vi.stubEnv('XDG_STATE_HOME', box.state);
  const renames = (list: string) =>
    list
      .split(' ')
      .map((pair) => pair.split('>'))
      .map(([from, to]) => ({ from: `${box.dir}/${from}`, to: `${box.dir}/${to}` }));
  return { box, renames };
}

test('the exports are these, and no release takes one away', () => {
  expect(Object.keys(core).sort()).toEqual([
    'NpathsError',
    'applyPlan',
    'fromBytes',
    'listRuns',
    'parseList',
    'planMoves',
    'quoteForShell',
    'resumeRun',
    'toBytes',
    'undoRun',
  ]);
});

test.for([
  ['a chain', 'a b', 'a>b b>c', 'b<a c<b'],
  ['a cycle', 'a b c', 'a>b b>c c>a', 'b<a c<b a<c'],
  ['a file named by its old folder', 'd/x', 'd>e d/x>d/y', 'e/y<d/x'],
  ['a file named by its new folder', 'd/s/x', 'd>e d/s>e/t d/s/x>e/t/y', 'e/t/y<d/s/x'],
  ['a file into the name that a folder will have', 'd/x f', 'd>e f>e/f', 'e/x<d/x e/f<f'],
  ['a file into a folder of its own name', 'a', 'a>a/a', 'a/a<a'],
  ['a file into a folder by a trailing slash', 'a', 'a>d/', 'd/a<a'],
  ['a file in place of its folder', 'd/x d/y', 'd>old d/x>d', 'old/y<d/y d<d/x'],
])('%s', async ([, before, moves, after]) => {
  const { box, renames } = sandbox(before);
  const id = await core.applyPlan(core.planMoves(renames(moves)));
  expect(box.tree()).toEqual(files(after));
  await core.undoRun(id);
  expect(box.tree()).toEqual(files(before));
});

test('a plan that has gone stale is refused, and none is applied twice', async () => {
  const { box, renames } = sandbox('a');
  const plan = core.planMoves(renames('a>b'));
  box.write(files('b'));
  await expect(core.applyPlan(plan)).rejects.toThrow(/b: already exists/);
  await expect(core.applyPlan(plan)).rejects.toThrow(/once/);
  expect(box.tree()).toEqual(files('a b'));
});

test('two runs in one process take turns', async () => {
  const { box, renames } = sandbox('a b');
  await Promise.all(['a>x', 'b>y'].map((moves) => core.applyPlan(core.planMoves(renames(moves)))));
  expect(box.tree()).toEqual(files('x<a y<b'));
});

test('undoing what applyPlan gave for no run leaves the earlier runs alone', async () => {
  const { box, renames } = sandbox('a x');
  const cwd = box.dir;
  await core.applyPlan(core.planMoves(renames('a>b'), { cwd }));
  const unmoved = await core.applyPlan(core.planMoves(renames('b>b'), { cwd }));
  const unrecorded = await core.applyPlan(core.planMoves(renames('x>y'), { cwd }), { journal: false });
  for (const id of [unmoved, unrecorded, null])
    await expect(core.undoRun(id, { cwd })).rejects.toMatchObject({ code: 'NPATHS_NO_RUN' });
  expect(box.tree()).toEqual(files('b<a y<x'));
  await box.ok(`node --input-type=module -e "(await import('${ROOT}/packages/core/dist/index.js')).undoRun()"`);
  expect(box.tree()).toEqual(files('a y<x'));
});

test('a copy in another folder shows its backup, is listed there, and is undone there', async () => {
  const { box } = sandbox('a b');
  const cwd = pathToFileURL(box.dir);
  const plan = core.planMoves([{ from: Buffer.from('a'), to: 'b' }], { copy: true, onConflict: 'backup', cwd });
  expect(plan).toEqual({ renames: [{ from: 'a', to: 'b' }], backups: [{ from: 'b', to: 'b~' }] });
  const progress = [];
  const id = await core.applyPlan(plan, { label: 'import', onProgress: (report) => progress.push(report) });
  expect(box.tree()).toEqual(files('a b<a b~<b'));
  expect(progress).toContainEqual({ done: 1, total: 1, unit: 'bytes' });
  expect(core.listRuns({ cwd })).toMatchObject([{ id, state: 'done', moves: 2, folder: box.dir, command: 'import' }]);
  expect(core.listRuns({ cwd: box.scratch })).toEqual([]);
  await core.undoRun({ cwd });
  expect(box.tree()).toEqual(files('a b'));
});

test('an abort rolls the batch back, before it or part-way', async () => {
  const { box, renames } = sandbox('a b c');
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: ({ done }) => done === 2 && controller.abort('enough') };
  for (const message of ['interrupted; all was rolled back', 'interrupted']) {
    const applying = core.applyPlan(core.planMoves(renames('a>x b>y c>z')), options);
    await expect(applying).rejects.toMatchObject({ code: 'NPATHS_INTERRUPTED', cause: 'enough', message });
    expect(box.tree()).toEqual(files('a b c'));
  }
});

test.for([
  ['options.onConflict', (moves) => core.planMoves(moves, { onConflict: 'overwrite' })],
  ['options.dryRun', (moves) => core.applyPlan(core.planMoves(moves), { dryRun: true })],
  ['options.copy', (moves) => core.applyPlan(core.planMoves(moves), { copy: true })],
  ['options.signal', (moves) => core.applyPlan(core.planMoves(moves), { signal: 'SIGINT' })],
  ['renames[0].to', ([{ from }]) => core.planMoves([{ from, to: new URL('data:,b') }])],
  ['renames[0].from', () => core.planMoves([['a', 'b']])],
  ['renames must', ([move]) => core.planMoves(move)],
  ['plan must', (moves) => core.applyPlan(moves)],
  ['id must', () => core.undoRun(Promise.resolve('id'))],
  ['bytes must', () => core.fromBytes('a')],
  ['path must', () => core.quoteForShell(undefined)],
])('a wrong argument is named: %s', async ([name, call]) => {
  const { box, renames } = sandbox('a');
  await expect(async () => call(renames('a>b'))).rejects.toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(name),
  });
  expect(box.tree()).toEqual(files('a'));
});

test.runIf(has('strace'))('a program that has moved files still ends if its stderr cannot be synced', async () => {
  const program = `import { applyPlan, planMoves } from '${ROOT}/packages/core/dist/index.js';
    await applyPlan(planMoves([{ from: 'a', to: 'b' }]), { journal: false });`;
  const box = new Sandbox({ a: 'a', 'move.mjs': program });
  await box.ok('timeout -s KILL 60 strace -fo $T/trace -P $T/log -e inject=fsync:error=EIO node move.mjs 2> $T/log');
  expect(await box.ok('cat b $T/trace')).toMatch(/^a.*fsync\(2\).*INJECTED/s);
});

test('a program may change its directory at any time', async () => {
  const box = new Sandbox('p/a p/b q/a q/b');
  const program = `import { applyPlan, planMoves, undoRun } from '${pathToFileURL(`${ROOT}/packages/core/dist/index.js`)}';
    process.chdir('p');
    const plan = planMoves([{ from: 'a', to: 'x' }, { from: 'b', to: 'y' }]);
    const onProgress = () => process.chdir('../q');
    const id = await applyPlan(plan, { onProgress });
    process.chdir('../p');
    if (process.argv[1]) await undoRun(id, { onProgress });`;
  await box.ok('node --input-type=module -e "$PROGRAM" undo', { env: { PROGRAM: program } });
  expect(box.tree()).toEqual(files('p/a p/b q/a q/b'));
  await box.ok('node --input-type=module -e "$PROGRAM"', { env: { PROGRAM: program } });
  expect(box.tree()).toEqual(files('p/x<p/a p/y<p/b q/a q/b'));
});

test('each function refuses the options that it would ignore', async () => {
  const { box, renames } = sandbox('a');
  const plan = core.planMoves(renames('a>b'));
  expect(() => core.planMoves([], { journal: false })).toThrow(TypeError);
  expect(() => core.listRuns({ copy: true })).toThrow(TypeError);
  expect(() => core.parseList('', { cwd: '.' })).toThrow(TypeError);
  await expect(core.applyPlan(plan, { cwd: 'o' })).rejects.toThrow(TypeError);
  await expect(core.undoRun('id', { cwd: 'o' })).rejects.toThrow(TypeError);
  await expect(core.resumeRun({ onConflict: 'skip' })).rejects.toThrow(TypeError);
  expect(box.tree()).toEqual(files('a'));
});
