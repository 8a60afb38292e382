import { readFileSync } from 'node:fs';
import { tryTo } from './io.js';
import { once } from './lazy.js';

const limitsTable = once(() => readFileSync('/proc/self/limits', 'latin1'));

/** One of Linux's limits on this process, as `ulimit` sets them. Infinity if there is none, or it cannot be read. */
export function softLimit(name: 'address space' | 'data size' | 'open files'): number {
  let limit: string | undefined;
  tryTo(() => (limit = new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(limitsTable())?.[1]));
  return Number(limit ?? Infinity);
}

/** How many more bytes the limits let this process map. */
export function mappableBytes(): number {
  return Math.min(freeUnder(softLimit('address space'), 'VmSize'), freeUnder(softLimit('data size'), 'VmData'));
}

function freeUnder(limit: number, usageName: string): number {
  if (limit === Infinity) return limit;
  let free = Infinity;
  tryTo(() => {
    const usedKib = new RegExp(`^${usageName}:\\s*(\\d+)`, 'm').exec(readFileSync('/proc/self/status', 'latin1'))![1];
    free = limit - Number(usedKib) * 1024;
  });
  return free;
}
