import type { Path } from '../../paths/bytes.js';
import { Disk } from '../../paths/disk.js';
import { NpathsError, onPath, shown } from '../../paths/errors.js';
import { leadsToFolder, realPath } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import type { Watcher } from '../../system/watcher.js';
import { claim, footprintOf } from '../apply/apply.js';
import { cleanUp, readCrashState, type CrashState } from './crash-state.js';
import { IdentityCheck } from '../verify/identities.js';
import { chooseRun, refuseIfOvertaken, type Recovery } from '../journal/choose.js';
import { FORMAT_VERSION, skipLine } from '../journal/format.js';
import { refuseIfUnfinished } from '../journal/lock.js';
import type { Run } from '../journal/parse.js';
import { Journal, takenByAnother } from '../journal/recorder.js';
import { isGoneOrEmpty, movedFolderMap, rewriteJournal } from '../journal/relocate.js';
import { readHeader, readJournal, runFrom, type RunFile } from '../journal/store.js';
import { endOf, hasSteps, joinPath, toPath, type Direction, type StepStage } from '../plan/stage.js';
import { tracePaths } from '../plan/trace.js';
import { preflight } from '../prepare/preflight.js';
import { withHint } from './recovery-notes.js';
import { runTransaction, type Hook } from '../apply/transaction.js';

export interface RecoveryOptions {
  readonly id?: string;
  /** Take the working directory for the one that the run started in. */
  readonly here?: boolean;
  /** Undo what can be undone, and leave the rest. */
  readonly skips?: boolean;
  /** Told after a problem that `skips` would get round. */
  readonly skipHint?: string;
}

const S_IFMT = 0o170000;
const S_IFDIR = 0o040000;

/** An undo or a resume. Planning one checks it against the disk, and changes nothing. */
export class RecoveryPlan {
  readonly direction: Direction;
  /** Paths that hold a file which the run does not know. It is taken for the same one, saved anew. */
  unknown: readonly Path[] = [];
  private crashState!: CrashState;

  private constructor(
    recovery: Recovery,
    private readonly options: RecoveryOptions,
    private readonly here: Path,
    private readonly file: RunFile,
    readonly run: Run,
    /** The journal's new content, if it has to be written again. */
    private readonly rewritten: Buffer | undefined,
  ) {
    this.direction = recovery === 'undo' ? 'backward' : 'forward';
  }

  static async create(
    recovery: Recovery,
    options: RecoveryOptions,
    warn: (message: string) => void,
  ): Promise<RecoveryPlan> {
    const here = onPath('.', () => realPath('.'));
    const file = chooseRun(recovery, options.id, here, warn);
    const [header, bytes] = [readHeader(file), readJournal(file)];
    if (bytes === undefined) throw takenByAnother(file.id);
    let rewritten: Buffer | undefined;
    if (header && (options.here || header.format < FORMAT_VERSION)) {
      const origin = file.state === 'done' ? header.finalCwd : header.cwd;
      rewritten = rewriteJournal(bytes, options.here ? movedFolderMap(origin, here) : (path) => path);
    }
    const plan = new RecoveryPlan(recovery, options, here, file, runFrom(file, rewritten ?? bytes)!, rewritten);
    if (file.state === 'done') refuseIfUnfinished(footprintOf(plan.run.stages));
    await plan.check();
    return plan;
  }

  /** The paths as they go now, spelled so that they are right from the working directory. */
  *changes(): Generator<{ from: Path; to: Path }> {
    for (const { before, after, isBackup, isSkipped } of this.results()) {
      if (isSkipped) continue;
      if (this.direction === 'backward') yield { from: after, to: before };
      else if (!isBackup) yield { from: before, to: after };
    }
  }

  /** The paths that keep the names which the run gave them. */
  skipped(): Path[] {
    if (!this.run.stages.some((stage) => hasSteps(stage) && stage.skipped)) return [];
    return [...this.results()].filter(({ isSkipped }) => isSkipped).map(({ after }) => after);
  }

  apply(watcher: Watcher, hook?: Hook): Promise<void> {
    const { run, direction } = this;
    const origin = this.file.state === 'done' ? 'done' : 'unfinished';
    return watcher.guard(async () => {
      const journal = Journal.takeOver(this.file, this.rewritten);
      await claim(journal, origin, run.stages, watcher, async (hasWaited) => {
        if (hasWaited) await this.check();
        if (origin === 'unfinished') await cleanUp(run, this.crashState);
        const skips = skipLine(run.stages);
        if (skips.skip!.length + run.skip.length > 0) journal.commit(skips);
        journal.begin(this.crashState.position.stage);
      });
      const start = this.crashState.position;
      await runTransaction({ stages: run.stages, start, direction, recorder: journal, journal, hook, origin }, watcher);
    });
  }

  private async check(): Promise<void> {
    const { run, file, direction } = this;
    const { cwd, finalCwd, id } = run.header;
    const hasMoved = ![cwd, finalCwd].some(
      (folder) => folder === this.here || (leadsToFolder(folder) && !isGoneOrEmpty(folder)),
    );
    const movedHint = `The run was started in ${shown(cwd)}, which is gone or empty. If it has moved, go there and give --run ${id} --here.`;
    if (file.state === 'done') refuseIfOvertaken(run);
    try {
      await this.checkSteps(direction === 'backward' && Boolean(this.options.skips));
    } catch (error) {
      throw hasMoved ? withHint(error, movedHint) : error;
    }
    // With its folder gone, a run that finds none of its files must not be closed as if that were the end of it.
    const isReachable = run.stages.some(
      (stage) => hasSteps(stage) && [...stage.folders].some((folder) => !isGoneOrEmpty(folder)),
    );
    if (hasMoved && !isReachable) throw new NpathsError(movedHint, { code: 'NPATHS_NOT_FOUND' });
  }

  private async checkSteps(skips: boolean): Promise<void> {
    const { run, file, direction } = this;
    const identities = new IdentityCheck(run.stages, Date.parse(run.header.date));
    const skipHint = direction === 'backward' ? this.options.skipHint : undefined;
    const giveUp = `To leave all files as they are and forget the run, delete ${shown(file.path)}`;
    const hint = skipHint && !skips ? `${skipHint}\n  ${giveUp}` : giveUp;
    const state = (this.crashState =
      file.state === 'done'
        ? { position: endOf(run.stages, 'forward'), surplus: [], unknown: [] }
        : await readCrashState(run, { identities, skips, hint }));
    const surplus = state.surplus.map(({ path }) => path);
    const unknown = await preflight(run.stages, state.position, direction, { surplus, identities, skips, skipHint });
    // All the files in a folder get new numbers when it goes to another device.
    const hasCopiedFolder = run.stages.some((stage) => stage.kind === 'move' && copiesFolder(stage));
    this.unknown = hasCopiedFolder ? [] : direction === 'backward' ? unknown : state.unknown;
  }

  private *results(): Generator<{ before: Path; after: Path; isBackup: boolean; isSkipped: boolean }> {
    const { header, stages } = this.run;
    const isHere = this.here === header.cwd || this.here === header.finalCwd;
    const absolute = (path: Path, base: Path): Path => (path.startsWith('/') ? path : joinPath(base, path));
    const whole = stages.map((stage) => ({ ...stage, skipped: undefined }));
    const skipped = new Set(
      stages.flatMap((stage, index) => {
        const paths = hasSteps(stage) ? [...(stage.skipped ?? [])].map((step) => toPath(stage.steps[step]!)) : [];
        return paths.length === 0 ? [] : tracePaths(paths, whole.slice(index + 1), 'forward');
      }),
    );
    const disk = skipped.size > 0 ? new Disk() : undefined;
    for (const { from, to, isBackup } of this.run.results()) {
      const place = disk?.locate(splitPath(absolute(to, header.finalCwd)));
      const isSkipped = place !== undefined && skipped.has(joinPath(place.folder.path, place.name));
      const [before, after] = isHere ? [from, to] : [absolute(from, header.cwd), absolute(to, header.finalCwd)];
      yield { before, after, isBackup, isSkipped };
    }
  }
}

function copiesFolder({ copies }: StepStage): boolean {
  return [...(copies?.values() ?? [])].some(([record]) => (record!.mode & S_IFMT) === S_IFDIR);
}
