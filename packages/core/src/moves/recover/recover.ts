import { Disk } from '../../files/disk.js';
import type { Path } from '../../paths/bytes.js';
import { namePaths, NpathsError, onPath, pathError, shown, withHint } from '../../paths/errors.js';
import { isMissing, leadsToFolder, realPath } from '../../paths/inspect.js';
import { isAbsolute, splitPath } from '../../paths/name.js';
import type { Watcher } from '../../system/watcher.js';
import { claim, footprintOf } from '../apply/apply.js';
import { runTransaction, type Hook } from '../apply/transaction.js';
import { IdentityCheck } from '../check/identities.js';
import { preflight } from '../check/preflight.js';
import { chooseRun, refuseIfOvertaken, type Recovery } from '../journal/choose.js';
import { FORMAT_VERSION, skipLine } from '../journal/format.js';
import { refuseIfUnfinished } from '../journal/lock.js';
import type { Run } from '../journal/parse.js';
import { Journal, takenByAnother } from '../journal/recorder.js';
import { isGoneOrEmpty, movedFolderMap, rewriteJournal } from '../journal/relocate.js';
import { readHeader, readJournal, runFrom, type RunFile } from '../journal/store.js';
import {
  endOf,
  foldersOf,
  fromPath,
  hasSteps,
  joinPath,
  toPath,
  type Direction,
  type Step,
  type StepStage,
} from '../plan/stage.js';
import { tracePaths } from '../plan/trace.js';
import { cleanUp } from './clean-up.js';
import { readCrashState, type CrashState } from './crash-state.js';
import { checkSources, findLostTarget, findLostVolume } from './same-disks.js';

export interface RecoveryOptions {
  readonly id?: string;
  /** In place of the working directory. */
  readonly cwd?: Path;
  /** Take the working directory for the one that the run started in. */
  readonly here?: boolean;
  /** Undo what can be undone, and leave the rest. */
  readonly skips?: boolean;
  /** A hint to add to an error that `skips` would avoid. */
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
  /** The copies that an undo does not remove, as they were never made or are no longer there. */
  private absentCopies: Path[] = [];
  private readonly skips: boolean;
  /** `--here` in the run's own folder says that the paths are right, whatever volumes they are on now. */
  private isVouchedFor = false;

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
    this.skips = recovery === 'undo' && Boolean(options.skips);
  }

  static async create(recovery: Recovery, options: RecoveryOptions): Promise<RecoveryPlan> {
    const here = onPath('.', () => realPath(options.cwd ?? '.'));
    const file = chooseRun(recovery, options.id, here);
    const [header, bytes] = [readHeader(file), readJournal(file)];
    if (bytes === undefined) throw takenByAnother(file.id);
    let rewritten: Buffer | undefined;
    const origin = file.state === 'done' ? header?.finalCwd : header?.cwd;
    if (header && (options.here || header.format < FORMAT_VERSION))
      rewritten = rewriteJournal(bytes, options.here ? movedFolderMap(origin!, here) : (path) => path);
    const plan = new RecoveryPlan(recovery, options, here, file, runFrom(file, rewritten ?? bytes)!, rewritten);
    plan.isVouchedFor = Boolean(options.here) && origin === here;
    if (file.state === 'done') refuseIfUnfinished(footprintOf(plan.run.stages));
    await plan.check();
    return plan;
  }

  /** The paths as they go now, spelled so that they are right from the working directory. */
  *changes(): Generator<{ from: Path; to: Path }> {
    for (const { before, after, isBackup, isSkipped, isAbsent } of this.results()) {
      if (isSkipped || isAbsent) continue;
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
        if (origin === 'unfinished') await cleanUp(run, this.crashState, watcher);
        const skips = skipLine(run.stages);
        if (skips.skip!.length + run.skip.length > 0) journal.commit(skips);
        journal.begin(this.crashState.position.stage);
      });
      const start = this.crashState.position;
      await runTransaction({ stages: run.stages, start, direction, recorder: journal, journal, hook, origin }, watcher);
    });
  }

  private async check(): Promise<void> {
    const { run, file } = this;
    const { cwd, finalCwd, id } = run.header;
    const hasMoved = ![cwd, finalCwd].some(
      (folder) => folder === this.here || (leadsToFolder(folder) && !isGoneOrEmpty(folder)),
    );
    const movedHint = `The run was started in ${shown(cwd)}, which is gone or empty. If it has moved, go there and give --run ${id} --here.`;
    if (file.state === 'done') refuseIfOvertaken(run);
    try {
      this.checkVolumes();
      await this.checkSteps();
    } catch (error) {
      throw hasMoved ? withHint(error, movedHint) : error;
    }
    // With its folder gone, a run that finds none of its files must not be closed as if that were the end of it.
    const isReachable = [...foldersOf(run.stages)].some((folder) => !isGoneOrEmpty(folder));
    if (hasMoved && !isReachable) throw new NpathsError(movedHint, { code: 'NPATHS_NOT_FOUND' });
    if (this.options.here && !this.isVouchedFor && !this.findsItsFiles())
      throw new NpathsError(`none of the files of run ${id} is here; give --here in the folder where it was started`, {
        code: 'NPATHS_NOT_FOUND',
      });
  }

  /** Whether any file of the run is found. If some steps are skipped, only a file at its new name counts. */
  private findsItsFiles(): boolean {
    const stages = this.run.stages.filter(hasSteps);
    const skipsAny = stages.some(({ skipped }) => skipped);
    const isFound = (step: Step): boolean => !isMissing(toPath(step)) || (!skipsAny && !isMissing(fromPath(step)));
    return (
      stages.length === 0 ||
      stages.some(({ steps, skipped }) => steps.some((step, at) => !skipped?.has(at) && isFound(step)))
    );
  }

  private checkVolumes(): void {
    if (this.isVouchedFor) return;
    const volume = findLostVolume(this.run);
    const target = volume ?? findLostTarget(this.run, this.file.state === 'done');
    if (target === undefined) return;
    const reason =
      volume !== undefined
        ? 'the volume that the run used is not mounted here now. Mount it, and try again.'
        : 'nothing that the run put here can be found. If it is on a drive, mount that, and try again.';
    const { id, cwd } = this.run.header;
    const hints = [
      `If it is right to go on with what is at these paths now, give --run ${id} --here in ${shown(cwd)}`,
      ...(this.file.state === 'done' ? [] : [this.giveUpHint()]),
    ];
    throw withHint(pathError(target, reason, { code: 'NPATHS_NOT_FOUND' }), hints.join('\n  '));
  }

  private async checkSteps(): Promise<void> {
    const { run, file, direction, skips } = this;
    const identities = new IdentityCheck(run.stages, Date.parse(run.header.date));
    const skipHint = direction === 'backward' ? this.options.skipHint : undefined;
    const hint = skipHint && !skips ? `${skipHint}\n  ${this.giveUpHint()}` : this.giveUpHint();
    const state = (this.crashState =
      file.state === 'done'
        ? { position: endOf(run.stages, 'forward'), surplus: [], lastCopies: new Map(), unknown: [] }
        : await readCrashState(run, { direction, identities, skips, hint }));
    const surplus = state.surplus.map(({ path }) => path);
    const unknown = await preflight(run.stages, state.position, direction, { surplus, identities, skips, skipHint });
    // All the files in a folder get new numbers when it goes to another device.
    const hasCopiedFolder = run.stages.some((stage) => stage.kind === 'move' && copiesFolder(stage));
    this.unknown = hasCopiedFolder ? [] : [...(direction === 'forward' ? state.unknown : []), ...unknown];
    if (direction === 'forward')
      return checkSources(run, state.position, this.options.here || hasCopiedFolder ? [] : unknown);
    const last = run.stages.at(-1)!;
    if (!hasSteps(last) || last.kind === 'move') return;
    const isMade = (step: number): boolean =>
      state.position.stage === run.stages.length - 1 && state.position.done[step] === 1;
    this.absentCopies = last.steps.map(toPath).filter((path, step) => !isMade(step) || isMissing(path));
  }

  private giveUpHint(): string {
    return `To leave all files as they are and forget the run, delete ${shown(this.file.path)}`;
  }

  private *results(): Generator<{
    before: Path;
    after: Path;
    isBackup: boolean;
    isSkipped: boolean;
    isAbsent: boolean;
  }> {
    const { header, stages } = this.run;
    const isHere = this.here === header.cwd || this.here === header.finalCwd;
    const absolute = (path: Path, base: Path): Path => (isAbsolute(path) ? path : joinPath(base, path));
    const whole = stages.map((stage) => ({ ...stage, skipped: undefined }));
    const skipped = new Set(
      stages.flatMap((stage, index) => {
        const paths = hasSteps(stage) ? [...(stage.skipped ?? [])].map((step) => toPath(stage.steps[step]!)) : [];
        return paths.length === 0 ? [] : tracePaths(paths, whole.slice(index + 1), 'forward');
      }),
    );
    const absent = new Set(this.absentCopies);
    const disk = skipped.size + absent.size > 0 ? new Disk() : undefined;
    for (const { from, to, isBackup } of this.run.results()) {
      const place = disk?.locate(splitPath(absolute(to, header.finalCwd)));
      const path = place ? joinPath(place.folder.path, place.name) : '';
      const [before, after] = isHere ? [from, to] : [absolute(from, header.cwd), absolute(to, header.finalCwd)];
      yield { before, after, isBackup, isSkipped: skipped.has(path), isAbsent: absent.has(path) };
    }
  }
}

function copiesFolder({ copies }: StepStage): boolean {
  return [...(copies?.values() ?? [])].some(([record]) => (record!.mode & S_IFMT) === S_IFDIR);
}

/** For paths that hold a file which the run does not know. */
export function describeUnknown(paths: readonly Path[], recovery: Recovery): string {
  const outcome = recovery === 'undo' ? 'undone by name' : 'resumed by name';
  return `${namePaths(paths)}: saved anew or replaced since the run; ${outcome}`;
}
