import { pathOf } from '../../paths/name.js';
import { once } from '../../system/lazy.js';
import type { Watcher } from '../../system/watcher.js';
import type { Batch } from '../check/batch.js';
import { recordIdentities } from '../check/identities.js';
import { preflight } from '../check/preflight.js';
import { recordVolumes } from '../check/volumes.js';
import { FORMAT_VERSION, writePlan, type Header, type ResultVisitor, type RunDetails } from '../journal/format.js';
import { refuseIfUnfinished, removeUnbegunRuns, waitForTurn, type Footprint } from '../journal/lock.js';
import { Journal, makeJournalFolders, silentRecorder, type Outcome } from '../journal/recorder.js';
import { createRunId, nextRunId } from '../journal/retention.js';
import { countSteps, endOf, foldersOf, type Stage } from '../plan/stage.js';
import { runTransaction, type Hook } from './transaction.js';

export interface ApplyOptions {
  readonly useJournal: boolean;
  /** How the run is shown in the history. */
  readonly command: string;
  readonly details?: RunDetails;
  readonly hook?: Hook;
}

/** Moves all of a batch or none of it. Returns the run's ID if one was recorded. */
export async function applyBatch(batch: Batch, options: ApplyOptions, watcher: Watcher): Promise<string | undefined> {
  const { stages } = batch;
  if (stages.length === 0) return undefined;
  const start = endOf(stages, 'backward');
  return watcher.guard(async () => {
    if (options.useJournal) await recordIdentities(stages);
    const journal = options.useJournal ? createJournal(batch, options) : undefined;
    if (journal) {
      await claim(journal, 'forgotten', stages, watcher, async (hasWaited) => {
        if (hasWaited) await preflight(stages, start, 'forward');
        journal.begin(0);
      });
    }
    const recorder = journal ?? silentRecorder(createRunId(Date.now()));
    await runTransaction(
      { stages, start, direction: 'forward', recorder, journal, hook: options.hook, origin: 'forgotten' },
      watcher,
    );
    return journal?.id;
  });
}

export function footprintOf(stages: readonly Stage[]): Footprint {
  return { folders: once(() => foldersOf(stages)), stages };
}

/** Waits until the folders are this run's alone, then calls `getReady`. If either fails, the journal is put back. */
export async function claim(
  journal: Journal,
  origin: Outcome,
  stages: readonly Stage[],
  watcher: Watcher,
  getReady: (hasWaited: boolean) => Promise<void>,
): Promise<void> {
  try {
    const footprint = footprintOf(stages);
    const hasWaited = await waitForTurn(journal, footprint, watcher);
    if (origin !== 'unfinished') refuseIfUnfinished(footprint);
    await getReady(hasWaited);
  } catch (error) {
    journal.close(origin);
    throw error;
  }
}

/** Visits the paths that change, in the order in which they are printed. */
export function forEachChange(batch: Batch, visit: ResultVisitor): void {
  for (const moves of [batch.backups, batch.moves]) {
    moves.forEach((move) => {
      if (move.stays && batch.operation !== 'move') return;
      const to = batch.finalPath(move);
      if (!move.stays || to !== pathOf(move)) visit(pathOf(move.source), to, moves === batch.backups);
    });
  }
}

function createJournal(batch: Batch, { command, details = {} }: ApplyOptions): Journal {
  makeJournalFolders();
  removeUnbegunRuns();
  const now = new Date();
  const header: Header = {
    format: FORMAT_VERSION,
    id: nextRunId(now.getTime()),
    date: now.toISOString(),
    cwd: batch.workingDirectory,
    finalCwd: batch.finalWorkingDirectory,
    command,
    moves: batch.changeCount,
    steps: countSteps(batch.stages),
    details,
  };
  const plan = { header, places: recordVolumes(batch), stages: batch.stages };
  return Journal.create(header.id, (write) => writePlan(plan, (visit) => forEachChange(batch, visit), write));
}
