import type { Path } from '../paths/bytes.js';
import { NpathsError, onPath } from '../paths/errors.js';
import { realPath } from '../paths/inspect.js';
import type { Watcher } from '../system/watcher.js';
import { readCrashState, tidy, type CrashState } from './crash-state.js';
import { claim, footprintOf } from './apply.js';
import { chooseRun, refuseIfOvertaken, type Recovery } from './journal/choose.js';
import type { Run } from './journal/format.js';
import { Journal, makeJournalFolders } from './journal/recorder.js';
import { refuseIfUnfinished } from './journal/lock.js';
import { readRun, type RunFile } from './journal/store.js';
import { joinPath, type Direction } from './plan/stage.js';
import { preflight } from './preflight.js';
import { runTransaction, type Hook } from './transaction.js';
import { endOf } from './executor.js';

/** An undo or a resume. Making one checks it against the disk, and changes nothing. */
export class RecoveryPlan {
  readonly run: Run;
  readonly direction: Direction;
  private readonly file: RunFile;
  private readonly here = onPath('.', () => realPath('.'));
  private crashState: CrashState;

  constructor(recovery: Recovery, id: string | undefined) {
    this.direction = recovery === 'undo' ? 'backward' : 'forward';
    this.file = chooseRun(recovery, id, this.here);
    const run = readRun(this.file);
    if (run === undefined) throw new NpathsError(`another process has just taken up run ${this.file.id}`);
    this.run = run;
    if (this.file.state === 'done') refuseIfUnfinished(footprintOf(run.stages));
    this.crashState = this.check();
  }

  /** The paths as they go now, spelled so that they are right from the working directory. */
  *changes(): Generator<{ from: Path; to: Path }> {
    const { cwd, finalCwd } = this.run.header;
    const isHere = this.here === cwd || this.here === finalCwd;
    const spell = (path: Path, base: Path): Path => (isHere || path.startsWith('/') ? path : joinPath(base, path));
    for (const result of this.run.results()) {
      const before = spell(result.from, cwd);
      const after = spell(result.to, finalCwd);
      if (this.direction === 'backward') yield { from: after, to: before };
      else if (!result.isBackup) yield { from: before, to: after };
    }
  }

  apply(watcher: Watcher, hook?: Hook): Promise<void> {
    const { run, direction } = this;
    const origin = this.file.state === 'done' ? 'done' : 'unfinished';
    return watcher.guard(async () => {
      makeJournalFolders();
      const journal = Journal.takeOver(this.file);
      await claim(journal, origin, run.stages, watcher, (hasWaited) => {
        if (hasWaited) this.crashState = this.check();
        if (origin === 'unfinished') tidy(run, this.crashState);
        journal.begin(this.crashState.position.stage);
      });
      const start = this.crashState.position;
      await runTransaction({ stages: run.stages, start, direction, recorder: journal, journal, hook, origin }, watcher);
    });
  }

  private check(): CrashState {
    const { run, file } = this;
    if (file.state === 'done') refuseIfOvertaken(run);
    const crashState =
      file.state === 'done' ? { position: endOf(run.stages, 'forward') } : readCrashState(run, file.path);
    preflight(run.stages, crashState.position, this.direction, crashState.surplus);
    return crashState;
  }
}
