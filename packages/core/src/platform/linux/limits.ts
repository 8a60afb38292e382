import { once } from '../../system/lazy.js';
import { readProc } from './processes.js';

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
