import type { Path } from '../../paths/bytes.js';
import { NpathsError, pathError, shown } from '../../paths/errors.js';
import { isRoot } from '../../paths/name.js';
import { display } from '../../paths/quote.js';
import { once } from '../../system/lazy.js';
import { foldersOf } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';
import type { Header } from './format.js';
import { hasBegun, stillAtWork } from './lock.js';
import type { Run } from './parse.js';
import { allRuns, isReadable, readFolders, readHeader, readRun, type RunFile, type RunState } from './store.js';

export type Recovery = 'undo' | 'resume';

const UNREADABLE = 'you may not read this run; it may have been started with sudo';

/** The run with that ID or, with none, the newest one that was started in `here` and has something to recover. */
export function chooseRun(recovery: Recovery, id: string | undefined, here: Path): RunFile {
  const runs = allRuns();
  const file = id === undefined ? newestHere(runs, recovery, here) : runs.find((run) => run.id === id);
  const nothingTo = (reason: string): NpathsError =>
    new NpathsError(`nothing to ${recovery}: ${reason}`, { code: 'NPATHS_NO_RUN' });
  if (file && !isReadable(file)) throw pathError(file.path, UNREADABLE, { code: 'NPATHS_JOURNAL' });
  if (file === undefined || !hasBegun(file)) {
    if (id !== undefined) throw nothingTo(`there is no run ${display(id)}; --history lists the runs`);
    if (recovery === 'undo' && runs.some((run) => run.state === 'undone' && wasStartedIn(readHeader(run), here)))
      throw nothingTo('the runs that were started in this folder are already undone');
    throw nothingTo(
      `no ${recovery === 'resume' ? 'unfinished ' : ''}run was started in this folder` +
        '\n  --history lists the runs, and --run ID picks one. If its folder has moved, add --here.',
    );
  }
  if (file.state === 'running' || file.state === 'waiting') throw stillAtWork(file, `run ${file.id} is still at work`);
  if (hasEnded(file, recovery)) throw nothingTo(`run ${file.id} is already ${file.state}`);
  return file;
}

/** Undoing a run under a later one would move files other than those that it moved. */
export function refuseIfOvertaken({ header, stages }: Run): void {
  const foldersAndAbove = new Set([...foldersOf(stages)].flatMap(selfAndAncestors));
  const paths = once(() => new Set(touchedPaths(stages)));
  for (const later of allRuns()) {
    if (later.id <= header.id) return;
    if (later.state !== 'done' || !readFolders(later)?.some((folder) => isRoot(folder) || foldersAndAbove.has(folder)))
      continue;
    for (const path of touchedPaths(readRun(later)?.stages ?? [])) {
      if (!paths().has(path) && !foldersAndAbove.has(path)) continue;
      throw new NpathsError(
        `${shown(path)}: the later run ${later.id} moved it too; undo that first, with --undo --run ${later.id}`,
        { code: 'NPATHS_CONFLICT' },
      );
    }
  }
}

function newestHere(runs: readonly RunFile[], recovery: Recovery, here: Path): RunFile | undefined {
  return runs.find((file) => {
    if (hasEnded(file, recovery)) return false;
    if (wasStartedIn(readHeader(file), here)) return hasBegun(file);
    // An unreadable run may be the newest of this folder, so an older one must not be chosen instead.
    if (!isReadable(file))
      throw pathError(file.path, `${UNREADABLE}. To pick another run, give --run ID`, { code: 'NPATHS_JOURNAL' });
    return false;
  });
}

function hasEnded({ state }: RunFile, recovery: Recovery): boolean {
  return state === 'undone' || (state === 'done' && recovery === 'resume');
}

export interface PastRun {
  readonly header: Header;
  readonly state: RunState;
}

/** Newest first. */
export function readHistory(): { runs: PastRun[]; unreadableCount: number } {
  const runs: PastRun[] = [];
  let unreadableCount = 0;
  for (const file of allRuns()) {
    const header = readHeader(file);
    if (header !== undefined && hasBegun(file)) runs.push({ header, state: file.state });
    else if (!isReadable(file)) unreadableCount++;
  }
  return { runs, unreadableCount };
}

export function wasStartedIn(header: Header | undefined, folder: Path): boolean {
  return header?.cwd === folder || header?.finalCwd === folder;
}
