// Which files a copy was planned for. Inode numbers would not tell one card from the next, so it is size and time.
import type { Path } from '../../paths/bytes.js';
import { fileSystemAt } from '../../system/file-system.js';
import { listTree, sizeOf } from '../disk/tree.js';
import { fromPath, type Identity, type StepStage } from '../plan/stage.js';

export async function recordSources(stage: StepStage): Promise<void> {
  stage.identities = await identifySources(stage, [...stage.steps.keys()]);
}

/** The sources of these steps that are there, but are not what the run found. */
export async function findChangedSources(stage: StepStage, steps: readonly number[]): Promise<Path[]> {
  const recorded = steps.filter((step) => stage.identities?.[step]);
  const now = await identifySources(stage, recorded);
  return recorded
    .filter((step, at) => now[at] !== 0 && now[at] !== stage.identities![step])
    .map((step) => fromPath(stage.steps[step]!));
}

/** A folder has the size of all its files, and the time of the newest. The copy itself reports one that is unreadable. */
async function identifySources(stage: StepStage, steps: readonly number[]): Promise<Identity[]> {
  const identities: Identity[] = steps.map(() => 0);
  const fileSystem = fileSystemAt(stage.steps[0]!.fromFolder);
  await fileSystem.forEach(steps, async (step, at) => {
    const tree = await listTree(fromPath(stage.steps[step]!), { fileSystem }).catch(() => undefined);
    const times = tree?.items.filter(({ stats }) => !stats.isDirectory()).map(({ stats }) => stats.mtimeNs) ?? [];
    if (tree)
      identities[at] = `${sizeOf(tree)}@${times.reduce((one, other) => (other > one ? other : one), times[0] ?? 0n)}`;
  });
  return identities;
}
