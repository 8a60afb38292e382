// Cuts the power during each job and just after it, with the source, the target and the journal on three disks.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { sample } from '#support/sampling';
import type { Tree } from '#support/sandbox';
import { withFault } from '#support/system';
import { Disks, type Cut } from './disks';
import { JOBS, type Job } from './jobs';

// Each disk is ahead of the others in one cut, and behind them in another.
const CUTS: Cut[] = [
  { source: 'synced', target: 'synced', journal: 'synced' },
  { source: 'all', target: 'names', journal: 'synced' },
  { source: 'synced', target: 'all', journal: 'names' },
  { source: 'names', target: 'synced', journal: 'all' },
];

/** The numbers of the syncs and changes of names. Where one or two repeat for each file, the first few stand for all. */
function momentsIn(operations: string[]) {
  const steps = operations
    .map((operation, index) => ({ kind: operation.split(' ')[0], at: index + 1 }))
    .filter(({ kind }) => /sync|rename|link|dir/.test(kind));
  const repeats = (index: number) => index >= 2 && steps[index].kind === steps[index - 2].kind;
  return steps.filter((_, index) => !(repeats(index) && repeats(index - 1)));
}

/** The first few paths at which the trees differ. */
const differences = (tree: Tree, other: Tree) =>
  Object.keys({ ...tree, ...other })
    .filter((path) => tree[path] !== other[path])
    .slice(0, 5);

test.for(JOBS)('$name survives a power cut', async (job: Job, { skip }) => {
  const disks = new Disks(skip);
  const { box } = disks;
  box.write(job.tree);
  if (job.setup) await box.ok(job.setup);
  disks.saveStart();
  const start = disks.tree();

  const operations = await listOperations(box, job.script);
  disks.cutPower();
  for (const cut of CUTS) {
    disks.boot(cut);
    expect.soft(differences(disks.tree(), job.result), `after exit 0, ${JSON.stringify(cut)}`).toEqual([]);
  }

  let turn = 0;
  for (const { at } of sample(momentsIn(operations), 2)) {
    disks.restart();
    await box.run(job.script, withFault({ at, action: 'SIGKILL' }));
    disks.cutPower();
    // One more turn for each moment gives every cut both recoveries.
    turn++;
    for (const [index, cut] of sample(CUTS.entries(), 2)) {
      disks.boot(cut);
      const where = `before operation ${at} (${operations[at - 1]}), ${JSON.stringify(cut)}`;
      const found = disks.tree();
      const contents = Object.values(found);
      const lost = Object.keys(start).filter((path) => !contents.includes(start[path]));
      expect(lost, `lost ${where}`).toEqual([]);
      const isWhole = (path: string) => [start[path], job.result[path]].includes(found[path]);
      const torn = Object.keys(found).filter((path) => !/\/\.npaths-|\/$/.test(path) && !isWhole(path));
      expect(torn, `not whole ${where}`).toEqual([]);

      const option = job.recoveries?.[(turn + index) % job.recoveries.length];
      if (option === undefined) continue;
      const { stderr } = await box.run(`nrename ${option}`);
      // A run that was cut off before its plan was synced has not begun, so there is nothing to resume.
      const hasNotBegun = isDeepStrictEqual(found, start) && stderr.includes('nothing to resume');
      const goal = option === '--undo' || hasNotBegun ? job.tree : job.result;
      expect(differences(disks.tree(), goal), `${option} ${where}\n${stderr}`).toEqual([]);
    }
  }
});
