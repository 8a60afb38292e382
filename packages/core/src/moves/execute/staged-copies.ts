import { forSystem, type Path } from '../../paths/bytes.js';
import { NpathsError, plural, shown } from '../../paths/errors.js';
import { getOrAdd, groupBy } from '../../system/collections.js';
import { forEachConcurrently } from '../../system/concurrency.js';
import { fileSystemFor } from '../../system/file-system.js';
import { withFile } from '../../system/io.js';
import { syncFilesystem } from '../../system/libc.js';
import { randomText } from '../../system/random.js';
import { chooseSyncMethod } from '../../system/sync.js';
import { findChanged, findNotIn, findUnlike } from '../disk/compare.js';
import { Copier } from '../disk/copy.js';
import { ensureFolder } from '../disk/folders.js';
import { renameNoReplace } from '../disk/rename.js';
import { listTree, removeTree, type Tree } from '../disk/tree.js';
import { temporaryName } from '../hidden-names.js';
import { identify, keepsInodes } from '../verify/identities.js';
import { addCopyRecord, type CopyRecord } from '../plan/stage.js';
import { pathsOf, stepError, type StageRun, type StepPaths } from './stage-run.js';

export interface StagedCopy extends StepPaths {
  readonly source: Tree;
  /** Where the copy waits for its name. */
  hidden: Path;
  /** It is not made now: it is the file that the source was once copied from. */
  isOriginal: boolean;
  isPublished: boolean;
}

/** Copies of some steps' sources. All are made under hidden names, synced and checked before any gets its name. */
export class StagedCopies {
  readonly copies: StagedCopy[] = [];
  readonly tag = randomText(6);
  readonly jobs: number;

  constructor(private readonly run: StageRun) {
    this.jobs = run.jobs();
  }

  async list(steps: readonly number[]): Promise<void> {
    const { run, jobs } = this;
    await forEachConcurrently(steps, jobs, async (step, index) => {
      const paths = pathsOf(run, step);
      const hidden = paths.toDir + temporaryName(run.recorder.id, this.tag, step);
      const source = await this.listTree(paths.from).catch((error: unknown) => {
        throw stepError(run, paths, error);
      });
      this.copies[index] = { ...paths, source, hidden, isOriginal: false, isPublished: false };
    });
  }

  /** Makes the copies, and puts them on the disk. */
  async write(): Promise<void> {
    const { run, jobs } = this;
    const fresh = this.copies.filter(({ isOriginal }) => !isOriginal);
    const items = fresh.flatMap(({ source }) => source.items);
    const totalBytes = items.reduce((sum, { stats }) => sum + Number(stats.size), 1);
    const losses: [path: Path, loss: string][] = [];
    const copier = new Copier({
      jobs,
      links: run.stage.kind === 'link',
      onBytes: (count) => run.advance((count / totalBytes) * fresh.length),
      onLoss: (path, loss) => losses.push([path, loss]),
    });
    const methods = new Map<Path, string>();
    await this.forEach(fresh, async (copy) => {
      const method = getOrAdd(methods, copy.toDir, () => {
        // An undo may find that the old folder has been deleted.
        ensureFolder(copy.toDir || '.');
        return chooseSyncMethod(copy.toDir, items.length);
      });
      const task = { source: copy.source, to: copy.hidden, mode: this.modeFor(copy), syncsEach: method === 'each' };
      await copier.copy(task, Math.ceil(jobs / fresh.length));
      await run.advance(0);
    });
    // Only the first call for a filesystem has anything to write.
    for (const [folder, method] of methods)
      if (method === 'filesystem') withFile(folder || '.', 'r', syncFilesystem()!);
    for (const [loss, group] of groupBy(losses.sort(), ([, text]) => text)) {
      const others = group.length > 1 ? ` and ${plural(group.length - 1, 'other file')}` : '';
      run.watcher.warn(`${shown(group[0]![0])}${others}: ${loss}`);
    }
  }

  /** Checks each copy against its source, by all bytes if the source is to be removed, and notes it in the journal. */
  async checkAndRecord(): Promise<void> {
    const { run, jobs, tag } = this;
    const byInode = new Map<Path, boolean>();
    const records = new Map<number, CopyRecord>();
    const time = Date.now();
    await this.forEach(this.copies, async ({ step, source, hidden, toDir, isOriginal }) => {
      const copy = await this.listTree(hidden);
      const readsBytes = run.stage.kind === 'move' && !isOriginal;
      const unlike = readsBytes ? await findNotIn(source, copy, jobs, () => run.advance(0)) : findUnlike(source, copy);
      // Making a link changes the source's ctime, and a link cannot be out of date.
      if (run.stage.kind !== 'link') await this.checkUnchanged(source, ['mtimeNs', 'ctimeNs']);
      if (unlike !== undefined) throw changedError(`the copy of ${shown(unlike)} differs from it`);
      const { stats } = copy.items[0]!;
      const identity = identify(
        stats,
        getOrAdd(byInode, toDir, () => keepsInodes(toDir)),
      );
      const modes = { mode: Number(stats.mode), sourceMode: Number(source.items[0]!.stats.mode) };
      records.set(step, { direction: run.direction, tag, time, identity, mtime: String(stats.mtimeNs), ...modes });
      await run.advance(0);
    });
    await run.watcher.confirm();
    run.recorder.noteCopies(run.stageIndex, records);
    for (const [step, record] of records) addCopyRecord(run.stage, step, record);
  }

  async publish(onPublished?: (copy: StagedCopy) => void): Promise<void> {
    await this.forEach(this.copies, async (copy) => {
      await renameNoReplace(copy.hidden, copy.to, { jobs: this.jobs });
      copy.isPublished = true;
      onPublished?.(copy);
    });
  }

  /** Removes the copies that are still hidden. */
  async discard(): Promise<void> {
    const unpublished = this.copies.filter(({ isOriginal, isPublished }) => !isOriginal && !isPublished);
    await forEachConcurrently(unpublished, this.jobs, ({ hidden }) => removeSpare(hidden, this.jobs, this.run.watcher));
  }

  async checkUnchanged(source: Tree, times: Parameters<typeof findChanged>[2]): Promise<void> {
    const changed = findChanged(await this.listTree(source.path), source, times);
    if (changed !== undefined) throw changedError(`${shown(changed)} changed while it was being copied`);
  }

  forEach(copies: readonly StagedCopy[], task: (copy: StagedCopy) => Promise<void>): Promise<void> {
    return forEachConcurrently(copies, this.jobs, (copy) =>
      task(copy).catch((error: unknown) => {
        throw stepError(this.run, copy, error);
      }),
    );
  }

  listTree(path: Path): Promise<Tree> {
    return listTree(path, { jobs: this.jobs, runId: this.run.recorder.id });
  }

  /** A file that comes back from a volume without modes gets the one that it had before. */
  private modeFor({ step, source }: StagedCopy): number {
    const mode = Number(source.items[0]!.stats.mode);
    const wayThere = this.run.stage.copies?.get(step)?.findLast(({ direction }) => direction !== this.run.direction);
    return wayThere?.mode === mode ? wayThere.sourceMode : mode;
  }
}

export function changedError(message: string): NpathsError {
  return new NpathsError(message, { code: 'NPATHS_CHANGED' });
}

/** For a tree whose content is whole under another name. Failing to remove it loses nothing. */
export async function removeSpare(path: Path, jobs: number, watcher: StageRun['watcher']): Promise<void> {
  await fileSystemFor(jobs)
    .unlink(forSystem(path))
    .catch(() => removeTree(path, jobs))
    .catch(() => removeTree(path, jobs))
    .catch(() => watcher.warn(`${shown(path)}: this spare copy could not be removed; it is safe to delete`));
}
