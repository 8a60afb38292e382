import type { Job, Target } from './job.js';
import type { Summary } from './measure.js';

export const HEADER = '| Job | Time | Memory | Ratio to the peer | Target |\n|---|---|---|---|---|';

export function resultRow({ name, peers = [], target = {} }: Job, [own, ...others]: (Summary | undefined)[]): string {
  const comparisons = peers.map((peer, index) => {
    const timing = others[index];
    if (timing === undefined) return `${peer.name}: not installed`;
    return `${timing.ratio.toFixed(2)}x ${peer.name} (${duration(timing)})`;
  });
  const verdict = describeTarget(target, { ratio: others[0]?.ratio, megabytes: own!.megabytes });
  return `| ${name} | ${duration(own!)} | ${Math.round(own!.megabytes)} MB | ${comparisons.join(', ')} | ${verdict} |`;
}

export function emptyRow({ name, target = {} }: Job, reason: string): string {
  return `| ${name} | | | ${reason} | ${describeTarget(target, {})} |`;
}

function describeTarget(target: Target, measured: Target): string {
  const describe = (key: keyof Target, unit: string): string[] => {
    const limit = target[key];
    return limit === undefined ? [] : [`${limit}${unit}${(measured[key] ?? 0) > limit ? ' **missed**' : ''}`];
  };
  return [...describe('ratio', 'x'), ...describe('megabytes', ' MB')].join(', ');
}

function duration({ seconds }: Summary): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}
