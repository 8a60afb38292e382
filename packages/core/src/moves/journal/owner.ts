import { readFileSync } from 'node:fs';
import { errorCode } from '../../paths/errors.js';
import { once } from '../../system/lazy.js';

/** The owner of a run that no process is working on. */
export const NOBODY = 'none';

const START_TIME_FIELD = 19;

const bootId = once(() => readProc('sys/kernel/random/boot_id')?.slice(0, 8) ?? '0');

/** Process IDs are reused, so on Linux an owner also has its start time and the boot. */
export const thisProcess = once(() => describeProcess(process.pid) ?? String(process.pid));

export function isAlive(owner: string): boolean {
  const pid = Number.parseInt(owner);
  if (Number.isNaN(pid)) return false;
  if (owner.includes('-')) return describeProcess(pid) === owner;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function describeProcess(pid: number): string | undefined {
  const stat = readProc(`${pid}/stat`);
  // The program's name comes first, in brackets, and may hold anything.
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields === undefined || fields[0] === 'Z') return undefined;
  return `${pid}-${fields[START_TIME_FIELD]}-${bootId()}`;
}

function readProc(path: string): string | undefined {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return undefined;
  }
}
