import { lstatSync, type BigIntStats } from 'node:fs';
import type { Place } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import { exactInode } from '../../files/identity.js';
import { forSystem, type Path } from '../../paths/bytes.js';
import { platform } from '../../platform/index.js';
import { getOrAdd } from '../../system/collections.js';
import { blockingFileSystem, fileSystemAt } from '../../system/file-system.js';
import { listTree, sizeOf } from '../disk/tree.js';
import { fromPath, hasSteps, type Direction, type Identity, type Stage, type StepStage } from '../plan/stage.js';

/** Whether a name holds the file that a step expects, a file that the run put elsewhere, or one it has never seen. */
export type Verdict = 'expected' | 'misplaced' | 'unknown';

const MAX_BLOCKING_LOOKUPS = 16;

/** Notes in each stage of a new plan which files it takes.  */
export async function recordIdentities(stages: readonly Stage[]): Promise<void> {
  const keepsInodesByDevice = new Map<bigint | undefined, boolean>();
  const usesInodes = (folder: Folder): boolean =>
    getOrAdd(keepsInodesByDevice, folder.device(), () => keepsInodes(folder.prefix));
  for (const stage of stages) {
    if (hasSteps(stage) && stage.kind !== 'move')
      stage.identities = await identifySources(stage, [...stage.steps.keys()]);
    if (stage.kind !== 'move') continue;
    const sources = stage.sources!;
    const identities: Identity[] = sources.map(() => 0);
    const fileSystem =
      sources.length > MAX_BLOCKING_LOOKUPS ? fileSystemAt(sources[0]!.folder.prefix) : blockingFileSystem;
    await fileSystem.forEach(interleave(sources.length, fileSystem.jobs), async (index) => {
      const { folder, name } = sources[index]!;
      const lookUp = fileSystem.lstat(forSystem(folder.prefix + name), { bigint: true });
      // A missing file is reported later, when its move is tried.
      identities[index] = await lookUp.then((stats) => identify(stats, usesInodes(folder))).catch(() => 0);
    });
    stage.identities = identities;
  }
}

export function keepsInodes(folder: Path): boolean {
  return platform.volumeAt(folder).keepsInodes;
}

export function identify(stats: BigIntStats, byInode: boolean): Identity {
  if (byInode) return exactInode(stats);
  // A folder's time changes with every name in it.
  return stats.isDirectory() ? 0 : `${stats.size}@${stats.mtimeNs}`;
}

/** Compares what is on the disk with the identities that a run has recorded. */
export class IdentityCheck {
  /** For each recorded identity: which file had it, by its first identity, and a time by which that file existed. */
  private owners: Map<Identity, { file: Identity; time: number }> | undefined;

  constructor(
    private readonly stages: readonly Stage[],
    private readonly startTime: number,
  ) {}

  /** `end` is the end of the step at which its file should be. A step with no identity on record is taken on trust. */
  judge(stage: StepStage, step: number, end: Direction, { folder, name }: Place): Verdict {
    const file = stage.identities?.[step] ?? 0;
    const expected = stage.copies?.get(step)?.findLast(({ direction }) => direction === end)?.identity ?? file;
    if (expected === 0) return 'expected';
    const stats = lstatSync(forSystem(folder.prefix + name), { bigint: true, throwIfNoEntry: false });
    if (stats === undefined) return 'unknown';
    const actual = identify(stats, !String(expected).includes('@'));
    if (actual === expected) return 'expected';
    const owner = this.ownerOf(actual);
    if (owner === undefined) return 'unknown';
    if (owner.file === file) return 'expected';
    // A deleted file's inode number is soon reused. Its birth time shows that or, with none, its mtime.
    // On overlayfs the move itself gives a file of a lower layer a new birth time.
    const isNewer =
      Number((platform.volumeAt(folder.prefix).hasReliableInodes && stats.birthtimeMs) || stats.mtimeMs) > owner.time;
    return isNewer && !String(actual).includes('@') ? 'unknown' : 'misplaced';
  }

  private ownerOf(identity: Identity): { file: Identity; time: number } | undefined {
    if (this.owners === undefined) {
      const owners = (this.owners = new Map());
      const stages = this.stages.filter(hasSteps);
      for (const { identities = [] } of stages)
        for (const file of identities) owners.set(file, { file, time: this.startTime });
      for (const { identities, copies = [] } of stages) {
        for (const [step, records] of copies)
          for (const { identity: copy, time } of records) owners.set(copy, { file: identities?.[step] ?? 0, time });
      }
    }
    return identity === 0 ? undefined : this.owners.get(identity);
  }
}

/** Neighbours are mostly in one folder, where a share may answer only one look-up at a time. */
function interleave(count: number, ways: number): number[] {
  const stride = Math.ceil(count / ways);
  const mixed: number[] = [];
  for (let first = 0; first < stride; first++) for (let at = first; at < count; at += stride) mixed.push(at);
  return mixed;
}

// Which files a copy was planned for. Inode numbers would not tell one card from the next, so it is size and time.

/** The sources of these steps that are there, but are not what the run found. */
export async function findChangedSources(stage: StepStage, steps: readonly number[]): Promise<Path[]> {
  const recorded = steps.filter((step) => stage.identities?.[step]);
  const now = await identifySources(stage, recorded);
  return recorded
    .filter((step, at) => now[at] !== 0 && now[at] !== stage.identities![step])
    .map((step) => fromPath(stage.steps[step]!));
}

/**
 * The sources of copies go by size and time, as inode numbers would not tell one card from the next. A folder has the
 * size of all its files, and the time of the newest. The copy itself reports one that is unreadable.
 */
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
