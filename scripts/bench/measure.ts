import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Contender, Job } from './job.js';
import { isInstalled, PATH } from './programs.js';
import { buildShare, withShare } from './share.js';

// A short job takes more turns, as one turn says little about it.
const MIN_MILLISECONDS = 8000;

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Summary extends Timing {
  /** The command's time over this contender's: the median of the turns, as a host's speed drifts from one to the next. */
  readonly ratio: number;
}

/** Times the command and its peers as whole processes, in turns. A peer that is not installed gives nothing. */
export async function measure(
  job: Job,
  folder: string,
  runs: number,
  signal: AbortSignal,
): Promise<(Summary | undefined)[]> {
  const data = join(folder, 'data');
  const mountPoint = join(folder, 'share');
  const share = job.isOnShare ? buildShare(folder) : undefined;
  mkdirSync(data);
  if (typeof job.setup === 'string') shell(job.setup, folder);
  else job.setup(data);

  const contenders: Contender[] = [job, ...(job.peers ?? [])];
  const timings = contenders.map((): Timing[] => []);
  const end = Date.now() + MIN_MILLISECONDS;
  const goesOn = (run: number): boolean => (job.runsOnce ? run === 0 : run < runs || (runs > 1 && Date.now() < end));
  for (let run = 0; goesOn(run); run++) {
    // A virtual machine hands back free memory every few seconds, which a fixed order could charge to one contender.
    const order = run % 2 === 0 ? [...contenders.entries()] : [...contenders.entries()].reverse();
    for (const [index, { command, needs = [command[0]!], check = job.check }] of order) {
      if (index > 0 && !needs.every(isInstalled)) continue;
      // Signals are handled only while we wait.
      await setTimeout(1, undefined, { signal });
      // What an earlier step left unwritten must not be charged to this one.
      shell(`rm -f ../out; ${job.reset ?? ':'}; sync -f .`, folder);
      timings[index]!.push(
        share === undefined
          ? time(command, folder, data)
          : withShare(share, data, mountPoint, () => time(command, folder, mountPoint)),
      );
      shell(check, folder);
    }
  }
  return timings.map((all) => (all.length === 0 ? undefined : summarize(all, timings[0]!)));
}

function time(command: readonly string[], folder: string, cwd: string): Timing {
  const input = openSync(existsSync(join(folder, 'list')) ? join(folder, 'list') : '/dev/null', 'r');
  const output = openSync(join(folder, 'out'), 'w');
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync('time', ['-f', '%M', ...command], {
    cwd,
    env: environment(folder),
    stdio: [input, output, 'pipe'],
    encoding: 'utf8',
  });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  closeSync(input);
  closeSync(output);
  // nseq-missing exits with 1 when it finds gaps.
  if (status !== 0 && status !== 1) throw new Error(`${command[0]} failed: ${stderr.trim()}`);
  return { seconds, megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
}

function shell(code: string, folder: string): void {
  const { status } = spawnSync('bash', ['-ec', code], {
    cwd: join(folder, 'data'),
    env: environment(folder),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  if (status !== 0) throw new Error(`this failed: ${code}`);
}

function environment(folder: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    PATH,
    LC_ALL: 'C',
    TZ: 'UTC',
    XDG_STATE_HOME: join(folder, 'state'),
    // Extra certificates add about 45 ms to every start of Node.
    NODE_EXTRA_CA_CERTS: undefined,
  };
}

function summarize(timings: readonly Timing[], ours: readonly Timing[]): Summary {
  return {
    seconds: median(timings.map(({ seconds }) => seconds)),
    megabytes: Math.max(...timings.map(({ megabytes }) => megabytes)),
    ratio: median(timings.map(({ seconds }, turn) => ours[turn]!.seconds / seconds)),
  };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[Math.floor((sorted.length - 1) / 2)]! + sorted[Math.floor(sorted.length / 2)]!) / 2;
}
