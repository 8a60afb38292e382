import type { Path } from '../../paths/bytes.js';
import { hasSpareCore } from '../../system/concurrency.js';
import { exclusiveRename } from '../../system/exclusive-rename.js';
import { tryTo } from '../../system/io.js';
import { RenameThread } from '../../system/rename-thread.js';
import { oriented, stepBefore } from '../plan/stage.js';
import { markTaken, type StageRun } from './stage-run.js';

// Starting the thread takes about as long as this many renames.
const MIN_STEPS = 10_000;
const BATCH_SIZE = 4096;

/**
 * On a local disk, gives the last folders of a large stage to a second thread while `take` works on the first.
 * Returns the steps that are left. They include any that failed on the thread, so all errors are handled in one place.
 */
export async function shareWithThread(
  run: StageRun,
  pending: readonly number[],
  take: (steps: readonly number[]) => Promise<void>,
): Promise<readonly number[]> {
  const middle = findCut(run, pending, Math.ceil(pending.length / 2));
  if (pending.length - middle < MIN_STEPS || !hasSpareCore() || exclusiveRename() === undefined) return pending;
  const thread = startThread(run, pending.slice(middle));
  if (thread === undefined) return pending;
  let end = pending.length;
  let count: number;
  try {
    await take(pending.slice(0, middle));
    // While the thread is behind, half of what it has left is taken back.
    for (;;) {
      const cut = findCut(run, pending, end - (thread.unclaimed >> 1));
      if (cut >= end || !thread.takeBack(end - cut)) break;
      await take(pending.slice(cut, end));
      end = cut;
    }
  } finally {
    count = await thread.stop();
    for (let at = 0; at < count; at++) markTaken(run, pending[middle + at]!);
  }
  await run.advance(count);
  return pending.slice(middle + count, end);
}

/** The first place from `start` on that lies between two folders, and between two chains. */
function findCut({ stage: { steps }, direction }: StageRun, pending: readonly number[], start: number): number {
  for (let at = start; at < pending.length; at++) {
    const previous = pending[at - 1]!;
    const step = pending[at]!;
    if (steps[step]!.fromFolder !== steps[previous]!.fromFolder && stepBefore(steps, step, direction) !== previous)
      return at;
  }
  return pending.length;
}

function startThread(run: StageRun, steps: readonly number[]): RenameThread | undefined {
  let thread: RenameThread | undefined;
  tryTo(() => (thread = new RenameThread(steps.length)));
  for (let first = 0; thread && first < steps.length; first += BATCH_SIZE)
    thread.add(listPaths(run, steps.slice(first, first + BATCH_SIZE)));
  return thread;
}

function listPaths({ stage, direction, paths }: StageRun, steps: readonly number[]): Path[] {
  const pieces: Path[] = [];
  for (const step of steps) {
    const { fromFolder, fromName, toFolder, toName } = oriented(stage.steps[step]!, direction);
    pieces.push(paths.prefix(fromFolder), fromName, paths.prefix(toFolder), toName);
  }
  return pieces;
}
