import {
  applyBatch,
  checkBatch,
  display,
  footprintOf,
  refuseIfUnfinished,
  skipIdentical,
  withCommas,
  type Batch,
  type ConflictPolicy,
  type Disk,
  type Hook,
  type Move,
  type PlanOptions,
  type RunDetails,
} from '@npaths/core/internal';
import { appleDoubleToMove, withAppleDoubles } from '../../companions/moves.js';
import type { Values } from '../arguments/command.js';
import type { changeOptions, copyOptions, journalOptions } from '../arguments/shared-options.js';
import type { Invocation } from '../process/invocation.js';
import { printChanges } from './print-changes.js';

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
  asked: readonly Move[],
  disk: Disk,
  options: MoveOptions,
): Promise<void> {
  const { output, watcher } = invocation;
  const { copy, link, 'skip-identical': skipsIdentical } = invocation.options;
  const operation = copy ? 'copy' : link ? 'link' : 'move';
  const moves = withAppleDoubles(asked);
  const replaces = options.onConflict === 'backup';
  const identical = skipsIdentical
    ? await skipIdentical(moves, { keepsSources: operation !== 'move', replaces })
    : undefined;
  const batch = prepare(moves, disk, {
    ...options,
    operation,
    identical,
    companionOf: appleDoubleToMove,
    // A tree arrives as it is.
    keepsLinksWorking: !options.isWholeTree,
  });
  for (const move of moves) output.check(batch.finalPath(move));
  const attached = options.attach?.(batch);
  await attached?.hook?.check('forward');
  const isDryRun = invocation.options['dry-run'];
  const useJournal = !invocation.options['no-journal'];
  if (!isDryRun) await applyBatch(batch, { ...attached, useJournal, command: commandLine(invocation) }, watcher);
  printChanges(invocation, batch, options.listedCount ?? asked.length);
}

function prepare(moves: readonly Move[], disk: Disk, options: PlanOptions): Batch {
  let batch: Batch;
  try {
    batch = checkBatch(moves, disk, options);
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

const MAX_LENGTH = 200;
const MAX_OPERANDS = 5;
// The first operand may be a rule, so a few are always kept.
const SHOWN_OPERANDS = 2;

/** The command as the history shows it. Many operands are most often an expanded glob, and only the first are kept. */
function commandLine({ command, args, operands }: Invocation): string {
  const more = `[and ${withCommas(operands.length - SHOWN_OPERANDS)} more]`;
  // Operands are matched in their order, as the value of an option may equal one of them.
  let count = 0;
  const words = args.flatMap((arg) => {
    if (operands.length <= MAX_OPERANDS || arg !== operands[count] || ++count <= SHOWN_OPERANDS) return display(arg);
    return count === SHOWN_OPERANDS + 1 ? more : [];
  });
  const line = [command.name, ...words].join(' ');
  return line.length > MAX_LENGTH ? `${line.slice(0, line.lastIndexOf(' ', MAX_LENGTH))} ...` : line;
}
