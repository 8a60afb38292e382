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
const MAX_WHOLE_RUN = 5;
// The first operand may be a rule, so a few are always kept.
const SHOWN_OF_RUN = 2;

/** The command as the history shows it. A long run of operands is most often an expanded glob, and is cut short. */
export function commandLine({ command, args, operands }: Invocation): string {
  let line = command.name;
  let nextOperand = 0;
  for (let at = 0; at < args.length;) {
    let run = 0;
    while (at + run < args.length && args[at + run] === operands[nextOperand + run]) run++;
    const isCut = run > MAX_WHOLE_RUN;
    const words = args.slice(at, at + (isCut ? SHOWN_OF_RUN : run || 1)).map(display);
    if (isCut) words.push(`[and ${withCommas(run - SHOWN_OF_RUN)} more]`);
    for (const word of words) {
      if (line.length + word.length > MAX_LENGTH) return `${line} ...`;
      line += ` ${word}`;
    }
    nextOperand += run;
    at += run || 1;
  }
  return line;
}
