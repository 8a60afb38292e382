import { Disk } from '../files/disk.js';
import { PlaceMap } from '../files/place-map.js';
import { applyBatch, footprintOf } from '../moves/apply/apply.js';
import { checkBatch, type Batch } from '../moves/check/batch.js';
import { movesFromPaths } from '../moves/check/from-paths.js';
import { preflight } from '../moves/check/preflight.js';
import { refuseIfUnfinished } from '../moves/journal/lock.js';
import type { Move } from '../moves/plan/move.js';
import { endOf } from '../moves/plan/stage.js';
import type { Path } from '../paths/bytes.js';
import { NpathsError, pathError } from '../paths/errors.js';
import { asDir, isAbsolute, isSpecialName, pathOf, splitPath } from '../paths/name.js';
import { escapeUnprintable } from '../paths/quote.js';
import { pathRules } from '../paths/rules.js';
import { checkOptions, folderOf, isPlainObject, toPath, wrongArgument, type PathLike } from './arguments.js';
import { watch, type WorkOptions } from './watch.js';

export interface Rename {
  readonly from: Path;
  readonly to: Path;
}

export interface Plan {
  /** Where each path will end up, in the order given. One that is skipped has its own path as `to`. */
  readonly renames: readonly Rename[];
  /** The files that `onConflict: 'backup'` moves out of the way. */
  readonly backups: readonly Rename[];
}

export interface PlanOptions {
  /** What to do if a new name is in use. The default is `fail`. Nothing is ever overwritten. */
  readonly onConflict?: 'fail' | 'skip' | 'number' | 'backup';
  /** Copy, and leave the sources where they are. */
  readonly copy?: boolean;
  /** Make hard links, and leave the sources where they are. */
  readonly link?: boolean;
  /** The folder in which relative paths start, and the run counts as started. */
  readonly cwd?: PathLike;
}

export interface ApplyOptions extends WorkOptions {
  /** With `false` the run is not recorded, and cannot be undone or resumed. */
  readonly journal?: boolean;
  /** How the run is shown in the history. */
  readonly label?: string;
}

const batches = new WeakMap<Plan, Batch>();

/**
 * Checks a batch against the disk and changes nothing. Throws an `NpathsError` that lists what is wrong.
 *
 * @example
 * const plan = planMoves([{ from: 'card/a.jpg', to: 'photos/a.jpg' }], { copy: true, onConflict: 'number' });
 * for (const { from, to } of plan.renames) console.log(from, '->', to);
 */
export function planMoves(
  renames: readonly { readonly from: PathLike; readonly to: PathLike }[],
  options: PlanOptions = {},
): Plan {
  if (!Array.isArray(renames)) throw wrongArgument('renames', 'an array of { from, to }', renames);
  checkOptions(options, ['onConflict', 'copy', 'link', 'cwd']);
  if (options.copy && options.link) throw new TypeError('options.copy and options.link cannot both be true');
  const base = asDir(folderOf(options) ?? '');
  const resolve = (path: Path): Path => (path === '' || isAbsolute(path) ? path : base + path);
  const disk = new Disk();
  const seen = new PlaceMap<true>();
  const given = Array.from(renames, (rename: { from?: unknown; to?: unknown }, index) => {
    if (typeof rename !== 'object' || !rename) throw wrongArgument(`renames[${index}]`, '{ from, to }', rename);
    return { from: toPath(rename.from, `renames[${index}].from`), to: toPath(rename.to, `renames[${index}].to`) };
  });
  const pairs = given.map(({ from, to }) => {
    const source = disk.locate(splitPath(resolve(from)));
    if (isSpecialName(source.name) || from.includes('\0')) throw pathError(from, 'cannot be moved');
    if (!seen.add(source.folder, source.name, true)) throw pathError(from, 'is listed twice');
    return { source, to: resolve(to) };
  });
  const batch = checkBatch(movesFromPaths(pairs, disk), disk, {
    operation: options.copy ? 'copy' : options.link ? 'link' : 'move',
    onConflict: options.onConflict ?? undefined,
    here: disk.folderAt(base),
  });
  const spell = (path: Path, like: Path = ''): Path =>
    pathRules.toNative(!isAbsolute(like) && path.startsWith(base) ? path.slice(base.length) : path);
  const describe = (move: Move, like?: Rename): Rename => ({
    from: spell(pathOf(move.source), like?.from),
    to: spell(batch.finalPath(move), move.stays ? like?.from : like?.to),
  });
  const plan = {
    renames: batch.moves.map((move, index) => describe(move, given[index])),
    backups: batch.backups.map((move) => describe(move)),
  };
  batches.set(plan, batch);
  return plan;
}

/**
 * Makes all of the moves or none. Resolves to the run's ID, unless nothing moved or `journal` is false.
 *
 * @example
 * const id = await applyPlan(plan, {
 *   signal: AbortSignal.timeout(60_000),
 *   onProgress: ({ done, total, unit }) => console.error(`${done} of ${total} ${unit}`),
 * });
 */
export async function applyPlan(plan: Plan, options: ApplyOptions = {}): Promise<string | undefined> {
  if (!isPlainObject(plan)) throw wrongArgument('plan', 'what planMoves returned', plan);
  checkOptions(options, ['journal', 'label', 'signal', 'onProgress']);
  const batch = batches.get(plan);
  if (batch === undefined) throw new NpathsError('a plan must come from planMoves, and can be applied once');
  batches.delete(plan);
  return watch(options, async (watcher) => {
    refuseIfUnfinished(footprintOf(batch.stages));
    // The files may have changed since the plan was made.
    if (batch.stages.length > 0) await preflight(batch.stages, endOf(batch.stages, 'backward'), 'forward');
    const command = escapeUnprintable(options.label ?? '@npaths/core');
    return applyBatch(batch, { useJournal: options.journal ?? true, command }, watcher);
  });
}
