import { readHistory, wasStartedIn, type Recovery } from '../moves/journal/choose.js';
import { describeUnknown, RecoveryPlan } from '../moves/recover/recover.js';
import type { Path } from '../paths/bytes.js';
import { NpathsError } from '../paths/errors.js';
import { pathRules } from '../paths/rules.js';
import { checkOptions, folderOf, isPlainObject, wrongArgument, type PathLike } from './arguments.js';
import type { Rename } from './plans.js';
import { watch, type WorkOptions } from './watch.js';

export interface RecoveryOptions extends WorkOptions {
  /** The folder whose newest run is meant, if no ID is given. */
  readonly cwd?: PathLike;
}

export interface RunSummary {
  readonly id: string;
  /** In ISO 8601. */
  readonly date: string;
  readonly state: 'running' | 'waiting' | 'unfinished' | 'done' | 'undone';
  /** How many paths it changes. */
  readonly moves: number;
  /** Where it was started. */
  readonly folder: Path;
  /** Its command line or label. */
  readonly command: string;
}

/**
 * Reverses a run: with no ID, the newest one that was started in the working directory. An ID that is `undefined`,
 * as `applyPlan` gives when it recorded no run, rejects with the code `NPATHS_NO_RUN`.
 *
 * @example
 * const id = await applyPlan(plan);
 * if (id) await undoRun(id);
 */
export function undoRun(options?: RecoveryOptions): Promise<Rename[]>;
export function undoRun(id: string | undefined, options?: RecoveryOptions): Promise<Rename[]>;
export async function undoRun(...args: unknown[]): Promise<Rename[]> {
  if (args.length === 0 || (args[0] ?? undefined) !== undefined) return recover('undo', args);
  const message = `nothing to undo: the ID is ${String(args[0])}, as when nothing moved or the journal was off`;
  throw new NpathsError(message, { code: 'NPATHS_NO_RUN' });
}

/**
 * Finishes a run that was killed: with no ID, the newest one that was started in the working directory.
 *
 * @example
 * await resumeRun({ cwd: '/srv/photos' });
 */
export function resumeRun(options?: RecoveryOptions): Promise<Rename[]>;
export function resumeRun(id: string | undefined, options?: RecoveryOptions): Promise<Rename[]>;
export function resumeRun(...args: unknown[]): Promise<Rename[]> {
  return recover('resume', args);
}

/**
 * The runs in the journal, newest first: all of them, or with `cwd` those that were started in that folder.
 *
 * @example
 * for (const { id, state } of listRuns()) if (state === 'unfinished') await resumeRun(id);
 */
export function listRuns(options: { readonly cwd?: PathLike } = {}): RunSummary[] {
  checkOptions(options, ['cwd']);
  const folder = folderOf(options);
  return readHistory()
    .runs.filter(({ header }) => folder === undefined || wasStartedIn(header, folder))
    .map(({ header: { id, date, moves, cwd, command }, state }) => {
      return { id, date, state, moves, folder: pathRules.toNative(cwd), command };
    });
}

async function recover(recovery: Recovery, args: readonly unknown[]): Promise<Rename[]> {
  const [id, given] = isPlainObject(args[0]) ? [undefined, args[0]] : [args[0] ?? undefined, args[1]];
  if (id !== undefined && typeof id !== 'string') throw wrongArgument('id', 'a string', id);
  // In `list.map(fn)`, the second argument is an index and no options object.
  const options: RecoveryOptions = typeof given === 'number' ? {} : (given ?? {});
  checkOptions(options, id === undefined ? ['cwd', 'signal', 'onProgress'] : ['signal', 'onProgress']);
  return watch(options, async (watcher) => {
    const plan = await RecoveryPlan.create(recovery, { id, cwd: folderOf(options) });
    if (plan.run.header.details.git)
      throw new NpathsError(`this run also changed git's index; use nrename --${recovery}`);
    await plan.apply(watcher);
    if (plan.unknown.length > 0) watcher.warn(describeUnknown(plan.unknown, recovery));
    return Array.from(plan.changes(), ({ from, to }) => ({
      from: pathRules.toNative(from),
      to: pathRules.toNative(to),
    }));
  });
}
