import { duplicatesJob } from './content.js';
import { count, emptyFolder, hasLines, logFile, scaled } from './data.js';
import type { Job } from '../job.js';
import { treeJob } from './name.js';

const PART_LINES = 1000;

/** Jobs on the simulated network share, where a request takes 1 ms and a sync 10 ms. */
export function shareJobs(scale: number): Job[] {
  const jobs: Job[] = [
    { ...treeJob(scaled(100, scale)), target: { ratio: 0.25 } },
    moveJob(scaled(200, scale)),
    partsJob(scaled(200, scale)),
    { ...duplicatesJob(scaled(400, scale), scaled(200, scale)), target: { ratio: 0.3 } },
  ];
  return jobs.map((job) => ({ ...job, name: `share: ${job.name}`, isOnShare: true }));
}

function moveJob(files: number): Job {
  const sources = Array.from({ length: files }, (_, index) => `../local/f${String(index).padStart(6, '0')}`);
  return {
    name: `move ${count(files)} files of 100 KB onto it`,
    setup: `mkdir ../expected; head -c ${files * 100_000} /dev/urandom | split -d -a 6 -b 100000 - ../expected/f`,
    reset: `${emptyFolder}; rm -rf ../local; cp -r ../expected ../local`,
    command: ['nrename', '--into', '.', ...sources],
    peers: [{ name: 'mv', command: ['mv', ...sources, '.'] }],
    target: { ratio: 1.25 },
    check: `diff -r . ../expected; ${hasLines('ls -A ../local', 0)}`,
  };
}

function partsJob(parts: number): Job {
  return {
    name: `split into ${count(parts)} parts`,
    setup: `${logFile('../long', parts * PART_LINES * 100)}; head -n ${parts * PART_LINES} ../long > ../big.log`,
    reset: emptyFolder,
    command: ['nsplit', '-l', String(PART_LINES), '--into', '.', '../big.log'],
    peers: [{ name: 'GNU split', command: ['split', '-a', '3', '-l', String(PART_LINES), '../big.log'] }],
    target: { ratio: 2 },
    check: `cat $(ls -v) | cmp - ../big.log; ${hasLines('ls -A', parts)}`,
  };
}
