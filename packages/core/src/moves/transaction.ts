import { causeOf, NpathsError } from '../paths/errors.js';
import { unwatched, type Watcher } from '../system/watcher.js';
import type { Journal, Outcome, Recorder } from './journal/recorder.js';
import { opposite, type Direction, type Stage } from './plan/stage.js';
import { Executor, type Position } from './executor.js';

/** Something outside the files that has to agree with their names, such as git's index. */
export interface Hook {
  /** Refuses, before anything moves, what `follow` could not do. */
  check(direction: Direction): Promise<void>;
  /** Brings it in line with the end that the files have reached. Repeating it does no harm. */
  follow(direction: Direction, recorder: Recorder): Promise<void>;
}

export interface Transaction {
  readonly stages: readonly Stage[];
  readonly start: Position;
  readonly direction: Direction;
  readonly recorder: Recorder;
  readonly journal: Journal | undefined;
  readonly hook: Hook | undefined;
  /** The state of the run before this transaction, which a failure returns it to. */
  readonly origin: Outcome;
}

/** Takes the files to one end of a run or, failing that, back to the other, and closes the journal. */
export async function runTransaction(transaction: Transaction, watcher: Watcher): Promise<void> {
  const { direction, journal, origin } = transaction;
  const executor = new Executor(transaction.stages, transaction.start, transaction.recorder);
  const go = async (way: Direction, overseer: Watcher): Promise<void> => {
    await executor.walk(way, overseer);
    await overseer.confirm();
    await transaction.hook?.follow(way, transaction.recorder);
  };
  try {
    await go(direction, watcher);
  } catch (error) {
    let trouble = '';
    if (origin !== 'unfinished' && executor.isSound) {
      trouble = await go(opposite(direction), { ...unwatched, warn: (message) => watcher.warn(message) }).then(
        () => '',
        (second: unknown) => `\n  Rolling back failed too: ${causeOf(second)}`,
      );
      if (trouble === '' && (journal?.close(origin) ?? true))
        throw new NpathsError(`${causeOf(error)}; all was rolled back`);
    }
    journal?.close('unfinished');
    const hint = journal
      ? 'The run is unfinished, and no file is lost: --resume finishes it and --undo takes it back.'
      : 'The run is unfinished and has no journal. No file is lost, but one may have a hidden name, .npaths-*.';
    throw new NpathsError(`${causeOf(error)}${trouble}\n  ${hint}`);
  }
  const outcome = direction === 'forward' ? 'done' : 'undone';
  if (journal && !journal.close(outcome)) {
    const option = direction === 'forward' ? '--resume' : '--undo';
    throw new NpathsError(`all files have moved, but the journal could not record it; run ${option} to close the run`);
  }
}
