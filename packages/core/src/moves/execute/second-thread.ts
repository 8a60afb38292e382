import type { Path } from '../../paths/bytes.js';
import { mayUseSecondThread } from '../../system/concurrency.js';
import { exclusiveRename } from '../../system/exclusive-rename.js';
import { tryTo } from '../../system/io.js';
import { RenameThread } from '../../system/rename-thread.js';
import { oriented, stepBefore, type Stage } from '../plan/stage.js';
import { markTaken, type StageRun } from './stage-run.js';

// Fewer do not pay for starting the thread.
const MIN_STEPS = 20_000;
// The main thread also has to send the other's paths.
const MAIN_SHARE = 0.48;
const BATCH_SIZE = 1024;

let waitingThread: RenameThread | undefined;

/** Lets the thread start up while `work` writes the journal, if the stages are likely to need it. */
export async function withThreadStarted<T>(stages: readonly Stage[], work: () => Promise<T>): Promise<T> {
  if (stages.some(canBeShared)) waitingThread ??= startThread();
  try {
    return await work();
  } finally {
    await takeWaitingThread()?.stop();
  }
}

/**
 * On a local disk, gives the last chains of a large stage to a second thread while `take` works on the first.
 * Returns the steps that are left. They include any that failed on the thread, so all errors are handled in one place.
 */
export async function shareWithThread(
  run: StageRun,
  pending: readonly number[],
  take: (steps: readonly number[]) => Promise<void>,
): Promise<readonly number[]> {
  const middle = findCut(run, pending, Math.ceil(pending.length * MAIN_SHARE));
  if (pending.length - middle < MIN_STEPS || run.jobs() > 1) return pending;
  const thread = takeWaitingThread() ?? startThread();
  if (thread === undefined) return pending;
  let end = pending.length;
  let count: number;
  try {
    thread.expect(end - middle);
    for (let first = middle; first < end; first += BATCH_SIZE)
      thread.add(listPaths(run, pending.slice(first, first + BATCH_SIZE)));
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

function canBeShared(stage: Stage): boolean {
  if (stage.kind !== 'move') return false;
  for (let at = Math.ceil(stage.steps.length * MAIN_SHARE); at <= stage.steps.length - MIN_STEPS; at++)
    if (!stage.steps[at]!.follows) return true;
  return false;
}

/** The first place from `start` on that lies between two chains. */
function findCut({ stage: { steps }, direction }: StageRun, pending: readonly number[], start: number): number {
  for (let at = start; at < pending.length; at++)
    if (stepBefore(steps, pending[at]!, direction) !== pending[at - 1]) return at;
  return pending.length;
}

function startThread(): RenameThread | undefined {
  let thread: RenameThread | undefined;
  if (mayUseSecondThread() && exclusiveRename() !== undefined) tryTo(() => (thread = new RenameThread()));
  return thread;
}

function takeWaitingThread(): RenameThread | undefined {
  const thread = waitingThread;
  waitingThread = undefined;
  return thread;
}

function listPaths({ stage, direction, paths }: StageRun, steps: readonly number[]): string {
  const pieces: Path[] = [];
  for (const step of steps) {
    const { fromFolder, fromName, toFolder, toName } = oriented(stage.steps[step]!, direction);
    pieces.push(paths.prefix(fromFolder), fromName, '\0', paths.prefix(toFolder), toName, '\0');
  }
  return pieces.join('');
}
