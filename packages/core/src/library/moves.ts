import { canonical, type Path } from '../paths/bytes.js';
import { Disk } from '../paths/disk.js';
import { NpathsError, pathError } from '../paths/errors.js';
import { isSpecialName, pathOf, splitPath } from '../paths/name.js';
import { PlaceMap } from '../paths/place-map.js';
import { escapeUnprintable } from '../paths/quote.js';
import { guardKoffiExitHandler } from '../system/libc.js';
import { unwatched } from '../system/watcher.js';
import { applyBatch, footprintOf } from '../moves/apply/apply.js';
import type { Recovery } from '../moves/journal/choose.js';
import { refuseIfUnfinished } from '../moves/journal/lock.js';
import { movesFromPaths } from '../moves/prepare/from-paths.js';
import { endOf } from '../moves/plan/stage.js';
import { prepareBatch, type Batch } from '../moves/prepare/prepare.js';
import { RecoveryPlan } from '../moves/recover/recover.js';
import { describeUnknown } from '../moves/recover/recovery-notes.js';
import { preflight } from '../moves/prepare/preflight.js';

export interface Rename {
  readonly from: Path;
  readonly to: Path;
}

export interface Plan {
  /** Where each path will end up, in the order given. */
  readonly renames: readonly Rename[];
}

const batches = new WeakMap<Plan, Batch>();

/** Checks a batch against the disk and changes nothing. Throws an `NpathsError` that lists what is wrong. */
export function planMoves(
  renames: readonly Rename[],
  options: { onConflict?: 'fail' | 'skip' | 'number' | 'backup' } = {},
): Plan {
  const disk = new Disk();
  const seen = new PlaceMap<true>();
  const pairs = renames.map(({ from, to }) => {
    const source = disk.locate(splitPath(canonical(from)));
    if (isSpecialName(source.name) || from.includes('\0')) throw pathError(from, 'cannot be moved');
    if (!seen.add(source.folder, source.name, true)) throw pathError(from, 'is listed twice');
    return { source, to: canonical(to) };
  });
  const batch = prepareBatch(movesFromPaths(pairs, disk), disk, { onConflict: options.onConflict });
  const plan = { renames: batch.moves.map((move) => ({ from: pathOf(move.source), to: batch.finalPath(move) })) };
  batches.set(plan, batch);
  return plan;
}

/** Makes all of the moves or none. Resolves to the run's ID, unless nothing moved or `journal` is false. */
export async function applyPlan(
  plan: Plan,
  options: { journal?: boolean; label?: string } = {},
): Promise<string | undefined> {
  const batch = batches.get(plan);
  if (batch === undefined) throw new NpathsError('a plan must come from planMoves, and can be applied once');
  batches.delete(plan);
  guardKoffiExitHandler();
  refuseIfUnfinished(footprintOf(batch.stages));
  // A program may have held the plan for a long time.
  if (batch.stages.length > 0) await preflight(batch.stages, endOf(batch.stages, 'backward'), 'forward');
  const command = escapeUnprintable(options.label ?? '@npaths/core');
  return applyBatch(batch, { useJournal: options.journal ?? true, command }, unwatched);
}

/** Reverses a run: by default, the newest one that was started in the working directory. */
export function undoRun(id?: string): Promise<Rename[]> {
  return recover('undo', id);
}

/** Finishes a run that was killed. */
export function resumeRun(id?: string): Promise<Rename[]> {
  return recover('resume', id);
}

async function recover(recovery: Recovery, id: string | undefined): Promise<Rename[]> {
  guardKoffiExitHandler();
  const plan = await RecoveryPlan.create(recovery, { id }, (message) => unwatched.warn(message));
  if (plan.run.header.details.git)
    throw new NpathsError(`this run also changed git's index; use nrename --${recovery}`);
  await plan.apply(unwatched);
  if (plan.unknown.length > 0) unwatched.warn(describeUnknown(plan.unknown, recovery));
  return [...plan.changes()];
}
