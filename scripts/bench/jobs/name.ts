import { count, emptyFolder, hasLines, printsLines, scaled } from './data.js';
import type { Job } from '../job.js';

// A list may hold 10 million paths.
const LONGEST_CHAIN = 9_900_000;
const FILES_PER_FOLDER = 20;
const RULE = 's/IMG_(\\d+)\\.jpeg/photo-$1.jpg/';

/** Jobs that work on names alone. */
export function nameJobs(scale: number): Job[] {
  return [
    renameJob(scaled(100_000, scale), 'in order'),
    renameJob(scaled(100_000, scale), 'shuffled'),
    { ...treeJob(scaled(5000, scale)), target: { ratio: 1.5 } },
    numberingJob(scaled(100_000, scale)),
  ];
}

export function chainJobs(scale: number): Job[] {
  const files = Math.min(scaled(1_100_000, scale), LONGEST_CHAIN);
  const setup = `seq -f 'frame_%08.0f.png' ${files} > ../list`;
  const fresh = `${emptyFolder}; xargs touch < ../list`;
  return [
    {
      name: `nrename --shift on a chain of ${count(files)} files`,
      setup,
      reset: fresh,
      command: ['nrename', '--shift', '1'],
      check: `ls | cmp - <(seq -f 'frame_%08.0f.png' 2 ${files + 1}); ${printsLines(files)}`,
      target: { megabytes: 700 },
      runsOnce: true,
    },
    {
      name: `undo of that chain of ${count(files)}`,
      setup,
      reset: `${fresh}; nrename --shift 1 < ../list`,
      command: ['nrename', '--undo'],
      check: 'ls | cmp - ../list',
      target: { megabytes: 700 },
      runsOnce: true,
    },
  ];
}

export function treeJob(folders: number): Job {
  const files = folders * FILES_PER_FOLDER;
  const paths = (name: string): string =>
    `awk 'BEGIN { for (i = 0; i < ${files}; i++) printf "./d%06d/${name}\\n", i / ${FILES_PER_FOLDER}, i }'`;
  return {
    name: `rename a tree of ${count(files)} files in ${count(folders)} folders`,
    setup: `${paths('IMG_%07d.jpeg')} > ../before; ${paths('photo-%07d.jpg')} > ../after`,
    reset: `${emptyFolder}; cut -d/ -f2 ../before | uniq | xargs mkdir; xargs touch < ../before`,
    command: ['nrename', '-R', RULE, '.'],
    peers: [
      {
        name: 'find and Perl rename',
        command: ['sh', '-c', `find . -type f | file-rename '${RULE}'`],
        needs: ['file-rename'],
      },
    ],
    check: 'find . -type f | sort | cmp - ../after',
  };
}

function renameJob(files: number, order: 'in order' | 'shuffled'): Job {
  return {
    name: `rename ${count(files)} files by regex, listed ${order}`,
    setup: `seq -f 'IMG_%07.0f.jpeg' ${files} | ${order === 'shuffled' ? 'shuf' : 'cat'} > ../list`,
    reset: `${emptyFolder}; xargs touch < ../list`,
    command: ['nrename', RULE],
    peers: [
      { name: 'Perl rename', command: ['file-rename', RULE] },
      { name: 'mmv', command: ['mmv', 'IMG_*.jpeg', 'photo-#1.jpg'] },
    ],
    target: { ratio: order === 'shuffled' ? 1.7 : 1.5 },
    check: `ls | cmp - <(seq -f 'photo-%07.0f.jpg' ${files})`,
  };
}

function numberingJob(files: number): Job {
  return {
    name: `number ${count(files)} files that want one name`,
    setup: `seq -f 'f%.0f' ${files} > ../list`,
    reset: `${emptyFolder}; xargs touch < ../list`,
    command: ['nrename', '--to', 'a.txt', '--on-conflict', 'number'],
    check: `${hasLines('ls | grep ^a', files)}; test -e a_${files}.txt`,
  };
}
