import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { fromBytes, type Path } from '../../paths/bytes.js';
import { once } from '../../system/lazy.js';
import { byProcessId } from '../by-process-id.js';

const START_TIME_FIELD = 19;
const UNKNOWN_NAMESPACE = 'x';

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
  try {
    return fromBytes(readFileSync(`/proc/${path}`));
  } catch {
    return undefined;
  }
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
