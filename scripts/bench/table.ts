import type { Job, Target } from './job.js';
import type { Summary } from './measure.js';

export const HEADER = '| Job | Median | Peak memory | Our time over the peer | Target |\n|---|---|---|---|---|';

export function resultRow({ name, peers = [], target }: Job, [own, ...others]: (Summary | undefined)[]): string {
  const ratios = others.map((timing) => timing?.ratio);
  const comparisons = peers.map((peer, index) => {
    const timing = others[index];
    if (timing === undefined) return `${peer.name}: not installed`;
    return `**${ratios[index]!.toFixed(2)}x** ${peer.name} (${duration(timing)})`;
  });
  const verdict = target ? describeTarget(target, ratios[0], own!) : '';
  return `| ${name} | ${duration(own!)} | ${Math.round(own!.megabytes)} MB | ${comparisons.join(', ')} | ${verdict} |`;
}

export function emptyRow({ name }: Job, reason: string): string {
  return `| ${name} | | | ${reason} | |`;
}

function describeTarget({ ratio, aim, megabytes }: Target, measuredRatio: number | undefined, own: Summary): string {
  const mark = (limit: string, isMissed: boolean): string => (isMissed ? `${limit} **missed**` : limit);
  return [
    ratio && mark(`${ratio}x`, (measuredRatio ?? 0) > ratio),
    megabytes && mark(`${megabytes} MB`, own.megabytes > megabytes),
    aim && `aim ${aim}x`,
  ]
    .filter(Boolean)
    .join(', ');
}

function duration({ seconds }: Summary): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}
