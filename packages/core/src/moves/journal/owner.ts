import { readFileSync, readlinkSync, statSync } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { withFile } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';

/** The owner of a run that no process is working on. */
export const NOBODY = 'none';

/** Ends the owner of a run whose process holds a lock on the run's file. */
export const HOLDS_LOCK = '-lock';

const START_TIME_FIELD = 19;
const UNKNOWN_NAMESPACE = 'x';
const [LOCK_SH, LOCK_EX, LOCK_NB] = [1, 2, 4];

const flock = once(() => libcFunction('int flock(int, int)'));

const bootId = once(() => readProc('sys/kernel/random/boot_id')?.slice(0, 8) ?? '0');

const pidNamespace = once(() => {
  try {
    // If /proc was mounted in another namespace, its numbers are not ours.
    if (readlinkSync('/proc/self') === String(process.pid)) return readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
  } catch {
    // There is no /proc.
  }
  return UNKNOWN_NAMESPACE;
});

/** Process IDs are reused and differ between containers, so on Linux an owner is `PID-STARTTIME-BOOT-NAMESPACE`. */
export const thisProcess = once(() =>
  process.platform === 'linux'
    ? `${process.pid}-${startTimeOf('self') ?? 0}-${bootId()}-${pidNamespace()}`
    : `${process.pid}`,
);

/** Takes the lock that the kernel drops when this process ends, however it ends. */
export function tryLock(fd: number, mode: number = LOCK_EX): 'locked' | 'busy' | 'unsupported' {
  try {
    return flock()?.(fd, mode | LOCK_NB) === undefined ? 'unsupported' : 'locked';
  } catch (error) {
    return errorCode(error) === 'EAGAIN' ? 'busy' : 'unsupported';
  }
}

/** Whether the owner of the run at `path` is at work. Gives nothing if that cannot be told. */
export function isAlive(owner: string, path: Path): boolean | undefined {
  if (owner === NOBODY) return false;
  const byProcess = isProcessAlive(owner.replace(HOLDS_LOCK, ''), path);
  if (byProcess === true || !owner.endsWith(HOLDS_LOCK)) return byProcess;
  try {
    const lock = withFile(path, 'r', (fd) => tryLock(fd, LOCK_SH));
    return lock === 'unsupported' ? byProcess : lock === 'busy';
  } catch {
    return byProcess;
  }
}

function isProcessAlive(owner: string, path: Path): boolean | undefined {
  // Format 1 has no namespace.
  const [pid = '', startTime, boot, namespace = pidNamespace()] = owner.split('-');
  if (startTime === undefined) return answersToSignal(Number(pid));
  if (boot !== bootId()) return boot !== '0' && bootId() !== '0' && isFromBeforeBoot(path) ? false : undefined;
  if (namespace !== pidNamespace() || namespace === UNKNOWN_NAMESPACE) return undefined;
  return startTimeOf(pid) === startTime;
}

/** A file that another boot wrote since this one began is from another machine. */
function isFromBeforeBoot(path: Path): boolean {
  const bootTime = Date.now() - process.getBuiltinModule('node:os').uptime() * 1000;
  return (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < bootTime;
}

function answersToSignal(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function startTimeOf(pid: string): string | undefined {
  const stat = readProc(`${pid}/stat`);
  // The program's name comes first, in brackets, and may hold anything.
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[START_TIME_FIELD];
}

function readProc(path: string): string | undefined {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return undefined;
  }
}
