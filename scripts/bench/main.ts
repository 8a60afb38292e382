import { mkdirSync, mkdtempSync, rmSync, existsSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isInstalled, measure, type Job, type Timing } from './measure.js';
import { memoryJobs } from './memory-jobs.js';
import { speedJobs } from './speed-jobs.js';
import { startupJobs } from './startup-jobs.js';

const { values: options, positionals: patterns } = parseArgs({
  allowPositionals: true,
  options: {
    dir: { type: 'string', default: existsSync('/dev/shm') ? '/dev/shm' : tmpdir() },
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '5' },
    memory: { type: 'boolean', default: false },
  },
});

const scale = Number(options.scale);
const all = options.memory ? memoryJobs(scale) : [...startupJobs(scale), ...speedJobs(scale)];
const jobs = all.filter(
  ({ name }) => patterns.length === 0 || patterns.some((pattern) => new RegExp(pattern).test(name)),
);
if (!isInstalled('time')) throw new Error('the benchmark needs GNU time (Debian: time)');

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, in ${options.dir}\n`,
);
console.log('| Job | Median | Peak memory | Against |\n|---|---|---|---|');
for (const job of jobs) {
  const folder = mkdtempSync(join(options.dir, 'npaths-bench-'));
  try {
    mkdirSync(join(folder, 'data'));
    console.log(row(job, measure(job, folder, job.runs ?? Number(options.runs))));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function row({ name, peers = [] }: Job, [own, ...others]: (Timing | undefined)[]): string {
  const ratios = peers.map((peer, index) => {
    const timing = others[index];
    if (timing === undefined) return `${peer.name}: not installed`;
    return `**${(own!.seconds / timing.seconds).toFixed(2)}x** ${peer.name} (${duration(timing)})`;
  });
  return `| ${name} | ${duration(own!)} | ${Math.round(own!.megabytes)} MB | ${ratios.join(', ')} |`;
}

function duration({ seconds }: Timing): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}
