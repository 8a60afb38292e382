import { errorCode } from '../paths/errors.js';
import type { Processes } from './platform.js';

/** For a system that tells no more of a process than its ID, which another program may have by now. */
export const byProcessId: Pick<Processes, 'processLabel' | 'isRunning'> = {
  processLabel: () => String(process.pid),
  isRunning(label) {
    // A longer label is from another system.
    if (label.includes('-')) return undefined;
    try {
      process.kill(Number(label), 0);
    } catch (error) {
      if (errorCode(error) !== 'EPERM') return false;
    }
    return undefined;
  },
};
