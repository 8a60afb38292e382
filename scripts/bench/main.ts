// npm run bench -- [--runs N] [--scale FACTOR] [--dir FOLDER] [--disk FOLDER] [--memory] [--record]
//   [--skip REGEX] [REGEX...]
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Job } from './job.js';
import { memoryJobs, speedJobs } from './jobs/index.js';
import { measure } from './measure.js';
import { record } from './page.js';
import { isInstalled } from './programs.js';
import { NoShareError } from './share.js';
import { emptyRow, HEADER, resultRow } from './table.js';

const { values: options, positionals: patterns } = parseArgs({
  allowPositionals: true,
  options: {
    dir: { type: 'string', default: existsSync('/dev/shm') ? '/dev/shm' : tmpdir() },
    disk: { type: 'string', default: existsSync('/var/tmp') ? '/var/tmp' : tmpdir() },
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '3' },
    memory: { type: 'boolean', default: false },
    record: { type: 'boolean', default: false },
    skip: { type: 'string', multiple: true, default: [] },
  },
});

const scale = Number(options.scale);
const runs = Number(options.runs);
if (!(scale >= 0.01)) throw new Error('--scale expects a number from 0.01 up');
if (!Number.isInteger(runs) || runs < 1) throw new Error('--runs expects a whole number from 1 up');
if (options.record && scale !== 1) throw new Error('--record is for the jobs at their usual size');
if (!isInstalled('time')) throw new Error('the benchmark needs GNU time (Debian: time)');

const matches = ({ name }: Job, sources: string[]): boolean => sources.some((source) => new RegExp(source).test(name));
const jobs = (options.memory ? memoryJobs : speedJobs)(scale).filter(
  (job) => (patterns.length === 0 || matches(job, patterns)) && !matches(job, options.skip),
);
if (jobs.length === 0) throw new Error('no job matches');

// Dying of a signal would leave the share mounted and the data behind.
const stop = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop.abort());

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, in ${options.dir}\n`,
);
console.log(HEADER);
for (const job of jobs) {
  const folder = mkdtempSync(join(resolve(options.dir), 'npaths-bench-'));
  const disk = job.isOnDisk ? mkdtempSync(join(resolve(options.disk), 'npaths-bench-')) : undefined;
  try {
    if (disk !== undefined)
      for (const name of ['disk', 'state'])
        symlinkSync(mkdirSync(join(disk, name), { recursive: true })!, join(folder, name));
    const row = resultRow(job, await measure(job, folder, runs, stop.signal));
    console.log(row);
    if (options.record) record(job, row);
  } catch (error) {
    if (error instanceof NoShareError) console.log(emptyRow(job, `skipped: ${error.message}`));
    else {
      console.log(emptyRow(job, '**failed**'));
      console.error((error as Error).message);
      process.exitCode = 1;
    }
  } finally {
    for (const made of [folder, disk]) if (made !== undefined) rmSync(made, { recursive: true, force: true });
  }
  // The next job's setup would otherwise run before the signal is handled.
  await setTimeout(1);
  if (stop.signal.aborted) process.exit(130);
}
