import { unlinkSync } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown, tryOr } from '../../paths/errors.js';
import { isRoot } from '../../paths/name.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import type { Watcher } from '../../system/watcher.js';
import type { Stage } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';
import type { Journal } from './recorder.js';
import { isReadable, NOBODY, openPath, openRuns, readFolders, readHeader, readRun, type RunFile } from './store.js';

/** What a run would touch. It is asked for only if another run is open, which is rare. */
export interface Footprint {
  folders(): Iterable<Path>;
  readonly stages: readonly Stage[];
}

const PATIENCE_MS = 5000;
const POLL_MS = 25;

/** Refuses if a killed run is unfinished in the same folders. */
export function refuseIfUnfinished(footprint: Footprint): void {
  // A journal that cannot be listed is reported when it is written, and is no obstacle with --no-journal.
  const runs = tryOr(() => openRuns(), []);
  const unfinished = runs.find((file) => file.state === 'unfinished' && overlaps(file, footprint) && hasBegun(file));
  if (unfinished === undefined) return;
  const header = readHeader(unfinished);
  throw new NpathsError(
    `run ${unfinished.id} was interrupted and is unfinished in these folders` +
      (header ? ` (${header.command}, started in ${shown(header.cwd)})` : '') +
      `\n  Finish it with --resume --run ${unfinished.id}, or take it back with --undo --run ${unfinished.id}.`,
    { code: 'NPATHS_UNFINISHED' },
  );
}

/**
 * Returns once no live run shares a folder with this one, and tells whether it had to wait. Each run is among the
 * open ones before it looks at the others, so two cannot both go ahead. The later one marks itself as waiting, so
 * that the earlier one does go ahead.
 */
export async function waitForTurn(journal: Journal, footprint: Footprint, watcher: Watcher): Promise<boolean> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let hasWaited = false; ; hasWaited = true) {
    const others = openRuns().filter(
      (file) => file.state === 'running' && file.id !== journal.id && overlaps(file, footprint),
    );
    if (others.length === 0) return hasWaited;
    if (Date.now() > deadline)
      throw stillAtWork(
        others[0]!,
        `another run (${others[0]!.id}) is still at work in these folders; try again when it has ended`,
      );
    const isLater = others.some(({ id }) => id < journal.id);
    if (isLater) journal.setWaiting(true);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS * (1 + Math.random())));
    await watcher.confirm();
    if (isLater) journal.setWaiting(false);
  }
}

export function stillAtWork({ id, path, isInDoubt }: RunFile, message: string): NpathsError {
  const hint = `\n  Its process cannot be seen from here. If you know that it has ended, rename ${shown(path)} to ${shown(openPath(id, NOBODY))}`;
  return new NpathsError(isInDoubt ? message + hint : message, { code: 'NPATHS_BUSY' });
}

/** A run that was killed before its plan was synced has moved nothing, and its file only needs clearing away. */
export function hasBegun(file: RunFile): boolean {
  return file.state !== 'unfinished' || (readRun(file)?.stage ?? -1) >= 0;
}

export function removeUnbegunRuns(): void {
  tryTo(() => {
    for (const file of openRuns()) if (isReadable(file) && !hasBegun(file)) unlinkSync(file.path);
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
  if (![...folders].some((folder) => isRoot(folder) || above.has(folder))) return false;
  for (const path of touchedPaths(stages())) if (above.has(path)) return true;
  return false;
}
