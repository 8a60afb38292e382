import { constants, readFileSync, readlinkSync, statSync } from 'node:fs';
import { fromBytes, type Path } from '../../paths/bytes.js';
import { errorCode, tryOr } from '../../paths/errors.js';
import { STDERR, STDOUT } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import { byProcessId, type Platform } from '../platform.js';
import { posix } from '../posix/index.js';

const START_TIME_FIELD = 19;
const UNKNOWN_NAMESPACE = 'x';

const bootId = once(() => readProc('sys/kernel/random/boot_id')?.slice(0, 8) ?? '0');

const pidNamespace = once(() => {
  // If /proc was mounted in another namespace, its numbers are not ours.
  const isOurs = tryOr(() => readlinkSync('/proc/self'), '') === String(process.pid);
  return (isOurs && tryOr(() => readlinkSync('/proc/self/ns/pid').replace(/\D/g, ''), '')) || UNKNOWN_NAMESPACE;
});

/** Process IDs are reused and differ between containers, so the label is `PID-STARTTIME-BOOT-NAMESPACE`. */
export const processLabel = once(() => `${process.pid}-${startTimeOf('self') ?? 0}-${bootId()}-${pidNamespace()}`);

export function isRunning(label: string, file: Path): boolean | undefined {
  // The journal's format 1 has no namespace.
  const [pid = '', startTime, boot, namespace = pidNamespace()] = label.split('-');
  if (startTime === undefined) return byProcessId.isRunning(label, file);
  if (boot !== bootId()) return boot !== '0' && bootId() !== '0' && isFromBeforeBoot(file) ? false : undefined;
  if (namespace !== pidNamespace() || namespace === UNKNOWN_NAMESPACE) return undefined;
  return startTimeOf(pid) === startTime;
}

export function originalArguments(): string[] {
  return readProc('self/cmdline')?.split('\0').slice(0, -1) ?? [];
}

/** Gives nothing if there is no such file, or no /proc. */
export function readProc(path: string): string | undefined {
  return tryOr(() => fromBytes(readFileSync(`/proc/${path}`)), undefined);
}

/** A file that another boot wrote since this one began is from another machine. */
function isFromBeforeBoot(path: Path): boolean {
  const bootTime = Date.now() - process.getBuiltinModule('node:os').uptime() * 1000;
  return (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < bootTime;
}

function startTimeOf(pid: string): string | undefined {
  const stat = readProc(`${pid}/stat`);
  // The program's name comes first, in brackets, and may hold anything.
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[START_TIME_FIELD];
}

const limitsTable = once(() => readProc('self/limits') ?? '');

/** What `ulimit -v` and `ulimit -d` leave. */
export function mappableBytes(): number {
  return Math.min(freeUnder('address space', 'VmSize'), freeUnder('data size', 'VmData'));
}

function freeUnder(limitName: string, usageName: string): number {
  const limit = new RegExp(`^Max ${limitName} +(\\d+)`, 'm').exec(limitsTable())?.[1];
  const usedKib = limit && new RegExp(`^${usageName}:\\s*(\\d+)`, 'm').exec(readProc('self/status') ?? '')?.[1];
  return usedKib ? Number(limit) - Number(usedKib) * 1024 : Infinity;
}

const SIGHUP_BIT = 1;
const ACCESS_MODE = 3;

/** nohup sets SIGHUP to be ignored, but Node resets that before any script runs, so this looks for its other traces. */
export function hasTracesOfNohup(): boolean {
  return [parentIgnoresHangup, writesToNohupOut, hasUnreadableStdin].some((test) => tryOr(test, false));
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

const F_OFD_SETLK = 37;
const LOCKS = { shared: 0n, exclusive: 1n };

// On these processors a struct flock is four 64-bit words: the kind of lock, its start, its length and a process ID.
const fcntl = once(() =>
  process.platform === 'linux' && ['x64', 'arm64', 'riscv64', 'loong64'].includes(process.arch)
    ? libcFunction('int fcntl(int, int, const void *)')
    : undefined,
);

/** On CIFS a lock keeps others from reading what it covers, so this covers one byte far past the end of the file. */
export const tryLock: Platform['tryLock'] = (fd, mode) => {
  const call = fcntl();
  if (call === undefined) return posix.tryLock(fd, mode);
  const range = Buffer.from(BigInt64Array.of(LOCKS[mode], 2n ** 62n, 1n, 0n).buffer);
  try {
    call(fd, F_OFD_SETLK, range);
    return 'locked';
  } catch (error) {
    return errorCode(error) === 'EAGAIN' || errorCode(error) === 'EACCES' ? 'busy' : 'unsupported';
  }
};
