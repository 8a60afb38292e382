import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Commands run in `data`. Their stdout goes to `../out`, and their stdin is `../list` if the job makes one. */
export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** Shell code that fails if the result is wrong, in place of the job's. */
  readonly check?: string;
}

export interface Job {
  readonly name: string;
  readonly command: readonly string[];
  /** Shell code, run once. */
  readonly setup: string;
  /** Shell code, run before each contender. */
  readonly reset?: string;
  readonly check: string;
  readonly peers?: readonly Contender[];
  readonly runs?: number;
}

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
}

const PATH = [join(import.meta.dirname, '../../node_modules/.bin'), process.env.PATH].join(delimiter);

export function isInstalled(program: string): boolean {
  return PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** Times the command and its peers as whole processes, turn about. A peer that is not installed gives nothing. */
export function measure(job: Job, folder: string, runs: number): (Timing | undefined)[] {
  // Extra certificates add about 45 ms to every start of Node.
  const env = {
    ...process.env,
    PATH,
    LC_ALL: 'C',
    XDG_STATE_HOME: join(folder, 'state'),
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const cwd = join(folder, 'data');
  const shell = (code: string): void => {
    const { status } = spawnSync('bash', ['-ec', code], { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
    if (status !== 0) throw new Error(`${job.name}: this failed: ${code}`);
  };
  const time = ({ command, check }: Contender): Timing => {
    // What an earlier step left unwritten must not be charged to this one.
    shell(`rm -f ../out; ${job.reset ?? ':'}; sync -f .`);
    const input = openSync(existsSync(join(folder, 'list')) ? join(folder, 'list') : '/dev/null', 'r');
    const output = openSync(join(folder, 'out'), 'w');
    const start = process.hrtime.bigint();
    const { stderr } = spawnSync('time', ['-f', '%M', ...command], {
      cwd,
      env,
      stdio: [input, output, 'pipe'],
      encoding: 'utf8',
    });
    const seconds = Number(process.hrtime.bigint() - start) / 1e9;
    closeSync(input);
    closeSync(output);
    if (/status [2-9]|signal/.test(stderr)) throw new Error(`${command.join(' ')}: ${stderr}`);
    shell(check ?? job.check);
    return { seconds, megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
  };

  shell(job.setup);
  const contenders = [job, ...(job.peers ?? [])];
  const timings = contenders.map((): Timing[] => []);
  for (let run = 0; run < runs; run++) {
    contenders.forEach(
      (contender, index) => isInstalled(contender.command[0]!) && timings[index]!.push(time(contender)),
    );
  }
  return timings.map((all) => (all.length === 0 ? undefined : summarize(all)));
}

function summarize(timings: readonly Timing[]): Timing {
  const seconds = timings.map((timing) => timing.seconds).sort((one, other) => one - other);
  return {
    seconds: seconds[Math.floor(seconds.length / 2)]!,
    megabytes: Math.max(...timings.map(({ megabytes }) => megabytes)),
  };
}
