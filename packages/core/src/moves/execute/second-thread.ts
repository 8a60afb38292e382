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
  const cut = findCut(run, pending);
  if (pending.length - cut < MIN_STEPS || !hasSpareCore() || exclusiveRename() === undefined) return pending;
  const theirs = pending.slice(cut);
  let thread: RenameThread | undefined;
  tryTo(() => (thread = new RenameThread()));
  for (let first = 0; first < theirs.length; first += BATCH_SIZE)
    thread?.add(listPaths(run, theirs.slice(first, first + BATCH_SIZE)));
  let count = 0;
  try {
    await take(pending.slice(0, cut));
  } finally {
    count = (await thread?.stop()) ?? 0;
    for (let at = 0; at < count; at++) markTaken(run, theirs[at]!);
  }
  await run.advance(count);
  return theirs.slice(count);
}

/** The first place past the middle that lies between two folders, and between two chains. */
function findCut({ stage: { steps }, direction }: StageRun, pending: readonly number[]): number {
  for (let at = Math.ceil(pending.length / 2); at < pending.length; at++) {
    const previous = pending[at - 1]!;
    const step = pending[at]!;
    if (steps[step]!.fromFolder !== steps[previous]!.fromFolder && stepBefore(steps, step, direction) !== previous)
      return at;
  }
  return pending.length;
}

function listPaths({ stage, direction, paths }: StageRun, steps: readonly number[]): Path[] {
  const pieces: Path[] = [];
  for (const step of steps) {
    const { fromFolder, fromName, toFolder, toName } = oriented(stage.steps[step]!, direction);
    pieces.push(paths.prefix(fromFolder), fromName, paths.prefix(toFolder), toName);
  }
  return pieces;
}
