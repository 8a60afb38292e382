import { count, emptyFolder, printsLines, scaled } from './data.js';
import type { Job } from '../job.js';

const HISTORY_RUNS = 10_000;
const KEEP_A_JOURNAL = ['nrename', 'nprefix-random'];

export function startupJobs(scale: number): Job[] {
  const job = (name: string, command: string[], setup: string = ':'): Job => ({
    name: `start-up: ${name}`,
    command,
    setup,
    reset: `${emptyFolder}; echo x > a1`,
    check: printsLines(command[0] === 'nseq-missing' ? 0 : 1),
    peers: [{ name: "node -e ''", command: ['node', '-e', ''], check: ':' }],
    target: { ratio: KEEP_A_JOURNAL.includes(command[0]!) ? 2.3 : 1.8 },
  });
  const history = `touch a1; nprefix-random a1; cd "$XDG_STATE_HOME/npaths/runs"
    perl -e 'local $/; $run = <>; for (1..${scaled(HISTORY_RUNS, scale)}) { open F, sprintf(">0%011d.done.jsonl", $_); print F $run }' *`;
  const withHistory = `after ${count(scaled(HISTORY_RUNS, scale))} runs`;
  return [
    job('nseq-missing', ['nseq-missing', 'a1', 'a2']),
    job('ngroup', ['ngroup', 'a1']),
    job('njoin', ['njoin', 'a1']),
    job('nsplit', ['nsplit', 'a1']),
    job('nrename', ['nrename', 's/a/b/', 'a1']),
    job('nprefix-random', ['nprefix-random', 'a1']),
    job(`nrename ${withHistory}`, ['nrename', 's/a/b/', 'a1'], history),
    job(`nprefix-random ${withHistory}`, ['nprefix-random', 'a1'], history),
  ];
}
