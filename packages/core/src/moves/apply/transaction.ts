import { causeOf, NpathsError } from '../../paths/errors.js';
import { uninterruptible, type Watcher } from '../../system/watcher.js';
import type { Journal, Outcome, Recorder } from '../journal/recorder.js';
import { opposite, type Direction, type Position, type Stage } from '../plan/stage.js';
import { Executor } from './executor.js';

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
  /** The state of the run before this transaction, to which a rollback returns it. */
  readonly origin: Outcome;
}

/** Takes the files to one end of a run or, failing that, rolls them back to the other, and closes the journal. */
export async function runTransaction(transaction: Transaction, watcher: Watcher): Promise<void> {
  const { direction, journal, recorder, origin } = transaction;
  const executor = new Executor(transaction.stages, transaction.start, recorder);
  const execute = (way: Direction, through: Watcher): Promise<void> =>
    executor.run(way, through, async (current) => {
      await current.confirm();
      await transaction.hook?.follow(way, recorder);
    });
  try {
    await execute(direction, watcher);
  } catch (cause) {
    let secondFailure = '';
    if (origin !== 'unfinished' && executor.canRollBack) {
      secondFailure = await execute(opposite(direction), uninterruptible(watcher)).then(
        () => '',
        (error: unknown) => `\n  Rolling back failed too: ${causeOf(error)}`,
      );
      if (secondFailure === '' && (journal?.close(origin) ?? true))
        throw new NpathsError(`${causeOf(cause)}; all was rolled back`, { code: 'NPATHS_ROLLED_BACK', cause });
    }
    journal?.close('unfinished');
    const hint = journal
      ? 'The run is unfinished, and no file is lost: --resume finishes it and --undo takes it back.'
      : 'The run is unfinished and has no journal. No file is lost, but one may have a hidden name, .npaths-*.';
    throw new NpathsError(`${causeOf(cause)}${secondFailure}\n  ${hint}`, { code: 'NPATHS_UNFINISHED', cause });
  }
  if (journal && !journal.close(direction === 'forward' ? 'done' : 'undone')) {
    const option = direction === 'forward' ? '--resume' : '--undo';
    throw new NpathsError(`all files have moved, but the journal could not record it; run ${option} to close the run`, {
      code: 'NPATHS_UNFINISHED',
    });
  }
}
