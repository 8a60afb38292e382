import { rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { HOSTILE_NAMES, Sandbox } from '#support/sandbox';
import { Disk } from '../../src/files/disk.js';
import { undoRun } from '../../src/library/runs.js';
import { applyBatch } from '../../src/moves/apply/apply.js';
import { checkBatch } from '../../src/moves/check/batch.js';
import { CONFLICT_POLICIES } from '../../src/moves/plan/conflicts.js';
import { Move } from '../../src/moves/plan/move.js';
import { RecoveryPlan } from '../../src/moves/recover/recover.js';
import { toBytes } from '../../src/paths/bytes.js';
import { NpathsError } from '../../src/paths/errors.js';
import { pathOf, splitPath } from '../../src/paths/name.js';
import { setJobs } from '../../src/system/concurrency.js';
import { tryTo } from '../../src/system/io.js';
import { unwatched } from '../../src/system/watcher.js';

// The model: every node has a parent and a name, and a batch changes those of some nodes all at once.

const ROOT = -1;
const NAMES = ['a', 'b', 'c', 'a~', 'a_2', ...HOSTILE_NAMES];

const scenario = fc.record({
  nodes: fc.array(
    fc.record({
      parent: fc.nat(),
      name: fc.constantFrom(...NAMES),
      kind: fc.constantFrom('file', 'file', 'folder', 'folder', 'link'),
    }),
    { minLength: 4, maxLength: 14 },
  ),
  // Nodes that pass their places along, as a chain or a cycle.
  ring: fc.uniqueArray(fc.nat(13), { maxLength: 6 }),
  isClosed: fc.boolean(),
  loose: fc.array(
    fc.record({
      node: fc.nat(),
      parent: fc.option(fc.nat()),
      name: fc.constantFrom(...NAMES),
      isInNewFolder: fc.boolean(),
    }),
    { maxLength: 4 },
  ),
});

function build({ nodes: drafts, ring, isClosed, loose }) {
  const nodes = [];
  const folders = [ROOT];
  for (const { parent: pick, name, kind } of drafts) {
    const parent = folders[pick % folders.length];
    if (nodes.some((node) => node.parent === parent && node.name === name)) continue;
    if (kind === 'folder') folders.push(nodes.length);
    nodes.push({ parent, name, kind });
  }
  const wishes = new Map();
  for (const { node, parent, name, isInNewFolder } of loose) {
    const id = node % nodes.length;
    wishes.set(id, {
      parent: parent === null ? nodes[id].parent : folders[parent % folders.length],
      name: isInNewFolder ? `new/${name}` : name,
    });
  }
  const members = ring.filter((id) => id < nodes.length);
  members.forEach((id, index) => {
    const { parent, name } = nodes[members[(index + 1) % members.length]];
    wishes.set(id, { parent, name: isClosed || index + 1 < members.length ? name : 'free end' });
  });
  return { nodes, wishes };
}

function pathIn(nodes, id, depth = 0) {
  if (depth > nodes.length) return '\0loop';
  const { parent, name } = nodes[id];
  return parent === ROOT ? name : `${pathIn(nodes, parent, depth + 1)}/${name}`;
}

/** Each folder holds a file named id, so that folders can be told apart too. */
function entryOf({ kind }, id, path) {
  return kind === 'folder'
    ? [`${path}/id`, `folder ${id}`]
    : [path, kind === 'link' ? `->nowhere ${id}` : `file ${id}`];
}

const treeOf = (nodes) => Object.fromEntries(nodes.map((node, id) => entryOf(node, id, pathIn(nodes, id))));

const RUNS = Number(process.env.RUNS ?? 200);

function movesIn(box, nodes, wishes, disk) {
  const locate = (path) => disk.locate(splitPath(`${box.dir}/${path}`));
  return [...wishes].map(
    ([id, { parent, name }]) =>
      new Move(locate(pathIn(nodes, id)), locate(parent === ROOT ? name : `${pathIn(nodes, parent)}/${name}`)),
  );
}

/** Applies the batch to a fresh tree, unless it is refused. */
async function attempt(box, draft, options) {
  const { nodes, wishes } = build(draft);
  const before = treeOf(nodes);
  box.reset(before);
  const disk = new Disk();
  const moves = movesIn(box, nodes, wishes, disk);
  try {
    const batch = checkBatch(moves, disk, options);
    return { before, batch, id: await applyBatch(batch, { useJournal: true, command: 'test' }, unwatched) };
  } catch (error) {
    expect(error.code).toMatch(/CONFLICT|INVALID/);
    expect(box.tree()).toEqual(before);
    return {};
  }
}

afterEach(() => setJobs(undefined));

test.for([
  ['copy', 'number', 1],
  ['copy', 'backup', 4],
  ['link', 'skip', 4],
] as const)(
  'random batches by %s, with --on-conflict %s and -j %i, add what they print and change nothing else',
  async ([operation, onConflict, jobs]) => {
    const box = new Sandbox();
    vi.stubEnv('XDG_STATE_HOME', box.state);
    setJobs(jobs);
    let applied = 0;
    const property = fc.asyncProperty(scenario, async (draft) => {
      const { before, batch, id } = await attempt(box, draft, { operation, onConflict });
      if (id === undefined) return;
      const relative = (path) => path.slice(box.dir.length + 1);
      const rebased = (move) => {
        const [from, to] = [relative(pathOf(move.source)), relative(batch.finalPath(move))];
        const beneath = Object.entries(before).filter(([path]) => `${path}/`.startsWith(`${from}/`));
        return beneath.map(([path, content]) => [to + path.slice(from.length), content]);
      };
      const added = batch.moves.filter((move) => !move.stays).flatMap(rebased);
      const after = box.tree();
      if (batch.backups.length === 0) expect(after).toEqual({ ...before, ...Object.fromEntries(added) });
      else expect(Object.values(after)).toEqual(expect.arrayContaining(Object.values(before)));
      await undoRun(id);
      expect(box.tree()).toEqual(before);
      applied++;
    });
    await fc.assert(property, { seed: 8, numRuns: RUNS });
    expect(applied).toBeGreaterThan(30);
  },
);

test('after random damage, an undo that skips loses nothing and leaves nothing hidden', async () => {
  const box = new Sandbox();
  vi.stubEnv('XDG_STATE_HOME', box.state);
  let skipping = 0;
  const property = fc.asyncProperty(scenario, fc.nat(), fc.boolean(), async (draft, pick, deletes) => {
    const { batch, id } = await attempt(box, draft, { onConflict: 'number' });
    if (id === undefined) return;
    const move = batch.moves[pick % batch.moves.length];
    if (deletes) rmSync(toBytes(batch.finalPath(move)), { recursive: true });
    else tryTo(() => writeFileSync(toBytes(pathOf(move.source)), 'stranger', { flag: 'wx' }));
    const contents = () => Object.values(box.tree()).filter(Boolean).sort();
    const damaged = contents();
    const plan = await RecoveryPlan.create('undo', { id, skips: true }, () => {});
    await plan.apply(unwatched);
    expect(contents()).toEqual(damaged);
    expect(Object.keys(box.tree()).join()).not.toMatch(/npaths/);
    if (plan.skipped().length > 0) skipping++;
  });
  await fc.assert(property, { seed: 9, numRuns: RUNS * 2 });
  expect(skipping).toBeGreaterThan(50);
});

const SETTINGS = CONFLICT_POLICIES.flatMap((policy) => [1, 4].map((jobs) => [policy, jobs] as const));

test.for(SETTINGS)('random batches on random trees, with --on-conflict %s and -j %i', async ([onConflict, jobs]) => {
  setJobs(jobs);
  const box = new Sandbox();
  vi.stubEnv('XDG_STATE_HOME', box.state);
  const seen = { applied: 0, refused: 0 };
  const property = fc.asyncProperty(scenario, async (draft) => {
    const { nodes, wishes } = build(draft);
    const before = treeOf(nodes);
    const wished = nodes.map((node, id) => ({ ...node, ...wishes.get(id) }));
    const paths = wished.map((_, id) => pathIn(wished, id));
    const isPossible = new Set(paths).size === paths.length && !paths.join().includes('\0loop');
    box.reset(before);

    const disk = new Disk();
    const moves = movesIn(box, nodes, wishes, disk);
    let batch;
    try {
      batch = checkBatch(moves, disk, { onConflict });
    } catch (error) {
      expect(error).toBeInstanceOf(NpathsError);
      // A folder may have to enter what is still inside it, even though the end would be a tree.
      if (isPossible) expect(error.message).toMatch(/into itself/);
      expect(box.tree()).toEqual(before);
      seen.refused++;
      return;
    }
    const id = await applyBatch(batch, { useJournal: true, command: 'test' }, unwatched);
    const after = box.tree();
    if (isPossible || onConflict === 'fail') expect(after).toEqual(treeOf(wished));
    expect(Object.values(after).sort()).toEqual(Object.values(before).sort());
    const printed = [...wishes.keys()].map((node, index) =>
      entryOf(nodes[node], node, batch.finalPath(moves[index]).slice(box.dir.length + 1)),
    );
    expect(after).toMatchObject(Object.fromEntries(printed));
    if (id !== undefined) await undoRun(id);
    expect(box.tree()).toEqual(before);
    seen.applied++;
  });
  await fc.assert(property, { seed: 6 + jobs, numRuns: RUNS });
  expect(seen.applied).toBeGreaterThan(50);
  expect(seen.refused).toBeGreaterThan(10);
});
