import type { Path } from '../../paths/bytes.js';
import { NpathsError, onPath, plural, shown, withPath } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { getOrAdd, groupBy } from '../../system/collections.js';
import type { FileSystem } from '../../system/file-system.js';
import { randomText } from '../../system/random.js';
import { identify, keepsInodes } from '../check/identities.js';
import { noteEqual, whyNotRemovable } from '../check/removable-copy.js';
import { findChanged, findNotIn, findUnlike } from '../disk/compare.js';
import { Copier } from '../disk/copy.js';
import { ensureFolder } from '../disk/folders.js';
import { temporaryName } from '../disk/hidden-names.js';
import { isPartOfAny } from '../disk/partial-copy.js';
import { renameNoReplace, renameToFreeName } from '../disk/rename.js';
import { listTree, sizeOf, type Tree } from '../disk/tree.js';
import { addCopyRecord, oriented, pendingSteps, type CopyRecord } from '../plan/stage.js';
import { discard, removeSpare, UNFINISHED_COPY } from './discard.js';
import { markTaken, pathsOf, stepError, type StageWork, type StepPaths } from './stage-work.js';

export interface StagedCopy extends StepPaths {
  readonly source: Tree;
  /** Where the copy waits for its name. */
  hidden: Path;
  /** Set if an undo reuses the original, which was set aside, and so makes no copy. */
  isOriginal: boolean;
  isPublished: boolean;
}

/** Copies of some steps' sources. All are made under hidden names, synced and checked before any gets its name. */
export class StagedCopies {
  readonly copies: StagedCopy[] = [];
  readonly tag = randomText(6);
  readonly fileSystem: FileSystem;

  constructor(private readonly work: StageWork) {
    this.fileSystem = work.fileSystem();
  }

  async list(steps: readonly number[]): Promise<void> {
    const { work, fileSystem } = this;
    await fileSystem.forEach(steps, async (step, index) => {
      const paths = pathsOf(work, step);
      const hidden = paths.toDir + temporaryName(work.recorder.id, this.tag, step);
      const source = await this.listTree(paths.from).catch((error: unknown) => {
        throw stepError(work, paths, error);
      });
      this.copies[index] = { ...paths, source, hidden, isOriginal: false, isPublished: false };
    });
  }

  /** Makes the copies, and puts them on the disk. */
  async write(): Promise<void> {
    const { work, fileSystem } = this;
    const fresh = this.copies.filter(({ isOriginal }) => !isOriginal);
    const losses: [path: Path, loss: string][] = [];
    const copier = new Copier({
      fileSystem,
      links: work.stage.kind === 'link',
      onBytes: this.meter(fresh),
      onLoss: (path, loss) => losses.push([path, loss]),
    });
    // An undo may find that the old folder has been deleted.
    for (const folder of new Set(fresh.map(({ toDir }) => toDir || '.'))) onPath(folder, () => ensureFolder(folder));
    const tasks = fresh.map((copy) => {
      const fail = (error: unknown): never => {
        throw stepError(work, copy, error);
      };
      return { source: copy.source, to: copy.hidden, mode: this.modeFor(copy), folder: copy.toDir, fail };
    });
    await copier.copy(tasks);
    for (const [loss, group] of groupBy(losses.sort(), ([, text]) => text)) {
      const others = group.length > 1 ? ` and ${plural(group.length - 1, 'other file')}` : '';
      work.watcher.warn(`${shown(group[0]![0])}${others}: ${loss}`);
    }
  }

  /** Checks each copy against its source, by all bytes if the source is to be removed, and notes it in the journal. */
  async checkAndRecord(): Promise<void> {
    const { work, fileSystem, tag } = this;
    const byInode = new Map<Path, boolean>();
    const records = new Map<number, CopyRecord>();
    const time = Date.now();
    const onBytes = this.meter(this.copies);
    await this.forEach(this.copies, async ({ step, source, hidden, toDir, isOriginal }) => {
      const copy = await this.listTree(hidden);
      const readsBytes = work.stage.kind === 'move' && !isOriginal;
      const unlike = readsBytes ? await findNotIn(source, copy, fileSystem, onBytes) : findUnlike(source, copy);
      // Making a link changes the source's ctime, and a link cannot be out of date.
      if (work.stage.kind !== 'link') await this.checkUnchanged(source, ['mtimeNs', 'ctimeNs']);
      if (unlike !== undefined) throw changedError(`the copy of ${shown(unlike)} differs from it`);
      const { stats } = copy.items[0]!;
      const identity = identify(
        stats,
        getOrAdd(byInode, toDir, () => keepsInodes(toDir)),
      );
      const modes = { mode: Number(stats.mode), sourceMode: Number(source.items[0]!.stats.mode) };
      const record = { direction: work.direction, tag, time, identity, mtime: String(stats.mtimeNs), ...modes };
      records.set(step, record);
      if (work.stage.kind === 'copy') noteEqual(record, { part: copy, whole: source });
    });
    await work.watcher.confirm();
    work.recorder.noteCopies(work.stageIndex, records);
    for (const [step, record] of records) addCopyRecord(work.stage, step, record);
  }

  async publish(onPublished?: (copy: StagedCopy) => void): Promise<void> {
    await this.forEach(this.copies, async (copy) => {
      await renameNoReplace(copy.hidden, copy.to, { fileSystem: this.fileSystem });
      copy.isPublished = true;
      onPublished?.(copy);
    });
  }

  /** Clears away the copies that are still hidden. */
  async discard(): Promise<void> {
    const { work, fileSystem } = this;
    const unpublished = this.copies.filter(({ isOriginal, isPublished }) => !isOriginal && !isPublished);
    const leftovers = unpublished.map(({ step, source, hidden }) => ({
      hidden,
      step: oriented(work.stage.steps[step]!, work.direction),
      isSpare: async () => (await this.isUntouched(source)) || isPartOfAny(hidden, [source.path], fileSystem),
    }));
    await discard(leftovers, UNFINISHED_COPY, fileSystem, work.watcher);
  }

  async checkUnchanged(source: Tree, times: Parameters<typeof findChanged>[2]): Promise<void> {
    const changed = findChanged(await this.listTree(source.path), source, times);
    if (changed !== undefined) throw changedError(`${shown(changed)} changed while it was being copied`);
  }

  forEach(copies: readonly StagedCopy[], task: (copy: StagedCopy) => Promise<void>): Promise<void> {
    return this.fileSystem.forEach(copies, (copy) =>
      task(copy).catch((error: unknown) => {
        throw stepError(this.work, copy, error);
      }),
    );
  }

  listTree(path: Path): Promise<Tree> {
    return listTree(path, { fileSystem: this.fileSystem, runId: this.work.recorder.id });
  }

  private async isUntouched(source: Tree): Promise<boolean> {
    const now = await this.listTree(source.path).catch(() => undefined);
    return now !== undefined && findChanged(source, now, ['mtimeNs', 'ctimeNs']) === undefined;
  }

  /** Reports the progress of one pass over the bytes of these copies. */
  private meter(copies: readonly StagedCopy[]): (count: number) => Promise<void> {
    const total = copies.reduce((sum, { source }) => sum + sizeOf(source), 0);
    let done = 0;
    return (count) => this.work.watcher.tick((done += count), total, 'bytes');
  }

  /** A file that comes back from a volume without modes gets the one that it had before. */
  private modeFor({ step, source }: StagedCopy): number {
    const mode = Number(source.items[0]!.stats.mode);
    const wayThere = this.work.stage.copies?.get(step)?.findLast(({ direction }) => direction !== this.work.direction);
    return wayThere?.mode === mode ? wayThere.sourceMode : mode;
  }
}

export function changedError(message: string): NpathsError {
  return new NpathsError(message, { code: 'NPATHS_CHANGED' });
}

/** Takes the steps of `--copy` or `--link`. */
export async function makeCopies(work: StageWork): Promise<void> {
  const steps = pendingSteps(work.stage, work.done, 'forward');
  if (steps.length === 0) return;
  const staged = new StagedCopies(work);
  try {
    await staged.list(steps);
    await staged.write();
    await staged.checkAndRecord();
    await staged.publish(({ step }) => markTaken(work, step));
  } finally {
    await staged.discard();
  }
}

/** Takes them back. */
export async function removeCopies(work: StageWork): Promise<void> {
  const fileSystem = work.fileSystem();
  const tag = randomText(6);
  await fileSystem.forEach(pendingSteps(work.stage, work.done, 'backward'), async (step) => {
    const paths = pathsOf(work, step, 'forward');
    const hidden = paths.toDir + temporaryName(work.recorder.id, tag, step);
    try {
      const exists = statIfExists(paths.to) !== undefined;
      const reason = exists && (await whyNotRemovable(work.stage, paths, fileSystem));
      if (reason) throw changedError(`${shown(paths.to)}: ${reason}`);
      // A folder must go in one step, or a kill could leave half of it under its name.
      if (exists) await renameToFreeName(paths.to, hidden, fileSystem);
    } catch (error) {
      throw withPath(paths.to, error);
    }
    markTaken(work, step);
    await removeSpare(hidden, fileSystem, work.watcher);
    await work.advance(1);
  });
}
