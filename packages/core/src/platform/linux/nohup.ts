import { constants, readFileSync, readlinkSync } from 'node:fs';
import { STDERR, STDOUT } from '../../system/io.js';

const SIGHUP_BIT = 1;
const ACCESS_MODE = 3;

/** nohup sets SIGHUP to be ignored, but Node resets that before any script runs, so this looks for its other traces. */
export function hasTracesOfNohup(): boolean {
  return [parentIgnoresHangup, writesToNohupOut, hasUnreadableStdin].some((test) => {
    try {
      return test();
    } catch {
      // There is no /proc.
      return false;
    }
  });
}

/** As in a script that runs under nohup, or after `trap '' HUP`. */
function parentIgnoresHangup(): boolean {
  const lastDigit = /^SigIgn:.*(.)$/m.exec(readFileSync(`/proc/${process.ppid}/status`, 'utf8'))![1]!;
  return (parseInt(lastDigit, 16) & SIGHUP_BIT) !== 0;
}

function writesToNohupOut(): boolean {
  return [STDOUT, STDERR].some((fd) => readlinkSync(`/proc/self/fd/${fd}`).endsWith('/nohup.out'));
}

/** GNU nohup replaces a terminal on stdin by /dev/null, opened for writing. */
function hasUnreadableStdin(): boolean {
  if (readlinkSync('/proc/self/fd/0') !== '/dev/null') return false;
  const flags = /^flags:\s*(\d+)/m.exec(readFileSync('/proc/self/fdinfo/0', 'utf8'))![1]!;
  return (parseInt(flags, 8) & ACCESS_MODE) === constants.O_WRONLY;
}
