import type { Folder } from '@npaths/core/internal';
import type { Entry } from './context.js';

export interface CounterOptions {
  readonly start?: bigint;
  readonly step?: bigint;
  readonly 'per-dir'?: boolean;
}

export interface Count {
  readonly n: bigint;
  readonly total: number;
}

/** The value of `{n}` at a position that is counted from 0. */
export function counterAt(index: number, { start = 1n, step = 1n }: CounterOptions): bigint {
  return start + BigInt(index) * step;
}

/** Gives `{n}` and `{total}` for each of `entries`, which must be asked for in order. */
export function createCounter(entries: readonly Entry[], options: CounterOptions): (entry: Entry) => Count {
  const laneOf = (entry: Entry): Folder | undefined => (options['per-dir'] ? entry.folder : undefined);
  const lanes = new Map<Folder | undefined, { total: number; next: number }>();
  for (const entry of entries) {
    const lane = lanes.get(laneOf(entry));
    if (lane === undefined) lanes.set(laneOf(entry), { total: 1, next: 0 });
    else lane.total++;
  }
  return (entry) => {
    const lane = lanes.get(laneOf(entry))!;
    return { n: counterAt(lane.next++, options), total: lane.total };
  };
}
