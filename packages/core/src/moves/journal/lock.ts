import { unlinkSync } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown } from '../../paths/errors.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import type { Watcher } from '../../system/watcher.js';
import type { Stage } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';
import type { Journal } from './recorder.js';
import { openRuns, readFolders, readHeader, readRun, type RunFile } from './store.js';

/** What a run would touch. It is asked for only if another run is open, which is rare. */
export interface Footprint {
  folders(): Iterable<Path>;
  readonly stages: readonly Stage[];
}

const PATIENCE_MS = 5000;
const POLL_MS = 25;

/** Refuses if a killed run has unfinished business in the same folders. */
export function refuseIfUnfinished(footprint: Footprint): void {
  let runs: RunFile[] = [];
  // A journal that cannot be listed is reported when it is written, and is no obstacle with --no-journal.
  tryTo(() => (runs = openRuns()));
  const unfinished = runs.find((file) => file.state === 'unfinished' && overlaps(file, footprint) && hasBegun(file));
  if (unfinished === undefined) return;
  const header = readHeader(unfinished);
  throw new NpathsError(
    `run ${unfinished.id} was interrupted and is unfinished in these folders` +
      (header ? ` (${header.command}, started in ${shown(header.cwd)})` : '') +
      `\n  Finish it with --resume --run ${unfinished.id}, or take it back with --undo --run ${unfinished.id}.`,
  );
}

/**
 * Returns once no live run shares a folder with this one, and tells whether it had to wait. Each run shows its claim
 * before it looks at the others, so two cannot both go ahead. The younger steps back, so one always does.
 */
export async function waitForTurn(journal: Journal, footprint: Footprint, watcher: Watcher): Promise<boolean> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let hasWaited = false; ; hasWaited = true) {
    const rivals = openRuns().filter(
      (file) => file.state === 'running' && file.id !== journal.id && overlaps(file, footprint),
    );
    if (rivals.length === 0) return hasWaited;
    if (Date.now() > deadline) {
      throw new NpathsError(
        `another run (${rivals[0]!.id}) is still at work in these folders; try again when it has ended`,
      );
    }
    const stepsBack = rivals.some(({ id }) => id < journal.id);
    if (stepsBack) journal.setWaiting(true);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS * (1 + Math.random())));
    await watcher.confirm();
    if (stepsBack) journal.setWaiting(false);
  }
}

/** A run that was killed before its plan was synced has moved nothing, and its file only needs clearing away. */
export function hasBegun(file: RunFile): boolean {
  return file.state !== 'unfinished' || (readRun(file)?.stage ?? -1) >= 0;
}

export function clearFalseStarts(): void {
  tryTo(() => {
    for (const file of openRuns()) if (!hasBegun(file)) unlinkSync(file.path);
  });
}

/** Whether both change names in one folder, or one moves a folder above those of the other. */
function overlaps(file: RunFile, footprint: Footprint): boolean {
  const theirs = new Set(readFolders(file));
  const ours = new Set(footprint.folders());
  if ([...ours].some((folder) => theirs.has(folder))) return true;
  const theirStages = once(() => Array.from(readRun(file)?.stages ?? []).filter(Boolean));
  return movesAbove(ours, () => footprint.stages, theirs) || movesAbove(theirs, theirStages, ours);
}

function movesAbove(folders: Set<Path>, stages: () => readonly Stage[], otherFolders: Set<Path>): boolean {
  const above = new Set([...otherFolders].flatMap(selfAndAncestors));
  if (![...folders].some((folder) => folder === '/' || above.has(folder))) return false;
  for (const path of touchedPaths(stages())) if (above.has(path)) return true;
  return false;
}
