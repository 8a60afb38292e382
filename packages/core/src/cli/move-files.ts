import { applyBatch, footprintOf, forEachChange } from '../moves/apply.js';
import type { RunDetails } from '../moves/journal/format.js';
import { refuseIfUnfinished } from '../moves/journal/rivals.js';
import type { Move } from '../moves/plan/move.js';
import { prepareBatch, type Batch, type PlanOptions } from '../moves/prepare.js';
import type { Companion } from '../moves/travel.js';
import type { Disk } from '../paths/disk.js';
import { plural } from '../paths/failure.js';
import { pathOf } from '../paths/name.js';
import { display } from '../paths/quote.js';
import type { Change } from './changes.js';
import type { Values } from './command.js';
import type { Invocation } from './run.js';
import type { journalOptions } from './shared-options.js';

export type MovingInvocation = Invocation<Values<typeof journalOptions>>;

export interface MoveOptions extends PlanOptions {
  /** The moves after this many are of files that were not listed, which only the dry run shows. */
  readonly listedCount?: number;
  /** What the command wants to have on record with the run, and to have follow it. */
  readonly attach?: (batch: Batch) => { details: RunDetails; companion?: Companion };
}

const COMMAND_LENGTH = 200;

/** Check, apply and print, for every command that renames. */
export async function moveFiles(
  invocation: MovingInvocation,
  moves: readonly Move[],
  disk: Disk,
  options: MoveOptions,
): Promise<void> {
  const { output, reporter, watcher } = invocation;
  const batch = prepare(moves, disk, options);
  moves.forEach((move) => output.check(batch.finalPath(move)));
  const attached = options.attach?.(batch);
  await attached?.companion?.check('forward');
  const isDryRun = invocation.options['dry-run'];
  const useJournal = !invocation.options['no-journal'];
  if (!isDryRun) await applyBatch(batch, { ...attached, useJournal, command: commandLine(invocation) }, watcher);

  if (output.showsPlan) {
    const changes: Change[] = [];
    forEachChange(batch, (from, to) => changes.push({ from, to }));
    output.plan(changes);
  } else
    moves.slice(0, options.listedCount).forEach((move) => output.change(pathOf(move.source), batch.finalPath(move)));
  output.flush();

  if (batch.skippedCount > 0)
    reporter.note(`skipped ${plural(batch.skippedCount, 'path')} whose new name already exists`);
  if (batch.stages.length > 0) {
    const paths = plural(batch.changeCount, 'path');
    const undo = useJournal ? `undo with: ${invocation.command.name} --undo` : 'with --no-journal there is no undo';
    reporter.summary(isDryRun ? `would rename ${paths}; nothing was changed` : `renamed ${paths}; ${undo}`);
  }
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

function commandLine({ command, args }: Invocation): string {
  let line = command.name;
  for (const arg of args) {
    const word = display(arg);
    if (line.length + word.length > COMMAND_LENGTH) return `${line} ...`;
    line += ` ${word}`;
  }
  return line;
}
