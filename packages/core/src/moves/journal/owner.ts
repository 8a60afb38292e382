import type { Path } from '../../paths/bytes.js';
import { platform } from '../../platform/index.js';
import { withFile } from '../../system/io.js';

/** The owner of a run that no process is working on. */
export const NOBODY = 'none';

/** Ends the owner of a run whose process holds a lock on the run's file. */
export const HOLDS_LOCK = '-lock';

/** Whether the owner of the run at `path` is at work. Gives nothing if that cannot be told. */
export function isAlive(owner: string, path: Path): boolean | undefined {
  if (owner === NOBODY) return false;
  const byProcess = platform.isRunning(owner.replace(HOLDS_LOCK, ''), path);
  if (byProcess === true || !owner.endsWith(HOLDS_LOCK)) return byProcess;
  try {
    const lock = withFile(path, 'r', (fd) => platform.tryLock(fd, 'shared'));
    return lock === 'unsupported' ? byProcess : lock === 'busy';
  } catch {
    return byProcess;
  }
}
