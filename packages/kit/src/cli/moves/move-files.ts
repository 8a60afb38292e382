import {
  applyBatch,
  footprintOf,
  prepareBatch,
  refuseIfUnfinished,
  skipIdentical,
  type Batch,
  type ConflictPolicy,
  type Hook,
  type Move,
  type PlanOptions,
  type RunDetails,
} from '@npaths/core/internal/moves';
import type { Disk } from '@npaths/core/internal/paths';
import type { Values } from '../arguments/command.js';
import type { Invocation } from '../process/invocation.js';
import { describeBrokenLinks } from './broken-links.js';
import { commandLine } from './command-line.js';
import { moveAppleDoubles } from './apple-double.js';
import { printChanges } from './print-changes.js';
import type { changeOptions, copyOptions, journalOptions } from '../arguments/shared-options.js';

export type MovingInvocation = Invocation<
  Values<typeof journalOptions & typeof copyOptions & typeof changeOptions> & {
    readonly 'on-conflict'?: ConflictPolicy;
  }
>;

export interface MoveOptions extends PlanOptions {
  /** The moves after this many are of files that were not listed, which only the dry run shows. */
  readonly listedCount?: number;
  /** What the command wants to have on record with the run, and to have follow it. */
  readonly attach?: (batch: Batch) => { details: RunDetails; hook?: Hook };
}

/** Check, apply and print, for every command that renames. */
export async function moveFiles(
  invocation: MovingInvocation,
  moves: readonly Move[],
  disk: Disk,
  options: MoveOptions,
): Promise<void> {
  const { output, watcher } = invocation;
  const { copy, link, 'skip-identical': skipsIdentical } = invocation.options;
  const operation = copy ? 'copy' : link ? 'link' : 'move';
  const identical = skipsIdentical ? await skipIdentical(moves, operation !== 'move', options.isSidecar) : undefined;
  const followersOf = (settled: readonly Move[]): Move[] =>
    moveAppleDoubles(settled, (message) => watcher.warn(message));
  const batch = prepare(moves, disk, { ...options, operation, identical, followersOf });
  for (const move of moves) {
    if (batch.movesAncestors) output.check(batch.finalPath(move));
    else output.checkSpelled(move);
  }
  const brokenLinks = describeBrokenLinks(batch, disk);
  const attached = options.attach?.(batch);
  await attached?.hook?.check('forward');
  const isDryRun = invocation.options['dry-run'];
  const useJournal = !invocation.options['no-journal'];
  if (!isDryRun) await applyBatch(batch, { ...attached, useJournal, command: commandLine(invocation) }, watcher);
  printChanges(invocation, batch, options.listedCount ?? moves.length);
  if (brokenLinks !== undefined) invocation.reporter.note(brokenLinks);
}

function prepare(moves: readonly Move[], disk: Disk, options: PlanOptions): Batch {
  let batch: Batch;
  try {
    batch = prepareBatch(moves, disk, options);
  } catch (error) {
    // A half-done run is the likely cause of missing files and names in use, and the first thing to put right.
    refuseIfUnfinished({
      folders: () => moves.flatMap(({ source, folder }) => [source.folder.path, folder.path]),
      stages: [],
    });
    throw error;
  }
  refuseIfUnfinished(footprintOf(batch.stages));
  return batch;
}
