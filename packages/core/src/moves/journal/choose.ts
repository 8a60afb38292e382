import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown } from '../../paths/errors.js';
import { display } from '../../paths/quote.js';
import { once } from '../../system/lazy.js';
import { foldersOf } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';
import type { Run } from './format.js';
import { hasBegun } from './lock.js';
import { allRuns, readFolders, readHeader, readRun, type RunFile } from './store.js';

export type Recovery = 'undo' | 'resume';

/** The run with that ID or, with none, the newest one that was started in `here` and has something to recover. */
export function chooseRun(recovery: Recovery, id: string | undefined, here: Path): RunFile {
  const runs = allRuns();
  const file = id === undefined ? newestHere(runs, recovery, here) : runs.find((run) => run.id === id && hasBegun(run));
  if (file === undefined) {
    const which =
      id === undefined
        ? `no ${recovery === 'resume' ? 'unfinished ' : ''}run was started in this folder`
        : `there is no run ${display(id)}`;
    throw new NpathsError(`nothing to ${recovery}: ${which}; --history lists the runs, and --run ID picks one`);
  }
  if (file.state === 'running' || file.state === 'waiting') throw new NpathsError(`run ${file.id} is still at work`);
  if (file.state === 'undone' || (file.state === 'done' && recovery === 'resume')) {
    throw new NpathsError(`nothing to ${recovery}: run ${file.id} is already ${file.state}`);
  }
  return file;
}

/** Undoing a run under a later one would move files other than those that it moved. */
export function refuseIfOvertaken({ header, stages }: Run): void {
  const foldersAndAbove = new Set([...foldersOf(stages)].flatMap(selfAndAncestors));
  const paths = once(() => new Set(touchedPaths(stages)));
  for (const later of allRuns()) {
    if (later.id <= header.id) return;
    if (later.state !== 'done' || !readFolders(later)?.some((folder) => folder === '/' || foldersAndAbove.has(folder)))
      continue;
    for (const path of touchedPaths(readRun(later)?.stages ?? [])) {
      if (!paths().has(path) && !foldersAndAbove.has(path)) continue;
      throw new NpathsError(
        `${shown(path)}: the later run ${later.id} moved it too; undo that first, with --undo --run ${later.id}`,
      );
    }
  }
}

function newestHere(runs: readonly RunFile[], recovery: Recovery, here: Path): RunFile | undefined {
  return runs.find((file) => {
    if (file.state === 'undone' || (file.state === 'done' && recovery === 'resume')) return false;
    const header = readHeader(file);
    return (header?.cwd === here || header?.finalCwd === here) && hasBegun(file);
  });
}
