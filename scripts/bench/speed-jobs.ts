import { bytes, count, csvFile, emptyFolder, hasLines, logFile, printsLines } from './data.js';
import type { Job } from './measure.js';

// A list may hold 10 million paths.
const LONGEST_CHAIN = 9_900_000;

export function speedJobs(scale: number): Job[] {
  return [
    renameJob(100_000 * scale, 'in order'),
    renameJob(100_000 * scale, 'shuffled'),
    splitJob(500e6 * scale),
    csvJob(1_000_000 * scale),
    mergeJob(1e9 * scale),
    gapsJob(1_000_000 * scale),
    duplicatesJob(5000 * scale, 2500 * scale),
    duplicatesJob(5000 * scale, 500 * scale),
    numberingJob(100_000 * scale),
    ...chainJobs(Math.min(1_100_000 * scale, LONGEST_CHAIN)),
  ];
}

function renameJob(files: number, order: 'in order' | 'shuffled'): Job {
  return {
    name: `rename ${count(files)} files by regex, listed ${order}`,
    setup: `seq -f 'IMG_%07.0f.jpeg' ${files} | ${order === 'shuffled' ? 'shuf' : 'cat'} > ../list`,
    reset: `${emptyFolder}; xargs touch < ../list`,
    command: ['nrename', 's/IMG_(\\d+)\\.jpeg/photo-$1.jpg/'],
    peers: [
      { name: 'Perl rename', command: ['file-rename', 's/IMG_(\\d+)\\.jpeg/photo-$1.jpg/'] },
      { name: 'mmv', command: ['mmv', 'IMG_*.jpeg', 'photo-#1.jpg'] },
    ],
    check: `ls | cmp - <(seq -f 'photo-%07.0f.jpg' ${files})`,
  };
}

function splitJob(size: number): Job {
  return {
    name: `split ${bytes(size)} by lines`,
    setup: logFile('../big.log', size),
    reset: emptyFolder,
    command: ['nsplit', '-l', '100000', '--into', '.', '../big.log'],
    peers: [{ name: 'GNU split', command: ['split', '-a', '3', '-l', '100000', '../big.log'] }],
    check: `cat * | cmp - ../big.log; ${hasLines('cat "$(ls | head -n 1)"', 100_000)}`,
  };
}

function csvJob(rows: number): Job {
  return {
    name: `split ${count(rows)} CSV rows with the header`,
    setup: csvFile('../big.csv', rows),
    reset: emptyFolder,
    command: ['nsplit', '--csv', '-l', '100000', '--into', '.', '../big.csv'],
    peers: [{ name: 'Miller', command: ['mlr', '--csv', 'split', '-n', '100000', '../big.csv'] }],
    check:
      'tail -qn +2 $(ls -v) | cmp - <(tail -n +2 ../big.csv); test "$(head -qn 1 * | uniq)" = "$(head -n 1 ../big.csv)"',
  };
}

function mergeJob(size: number): Job {
  const files = Array.from({ length: 62 }, (_, index) => `part${String(index).padStart(2, '0')}`);
  return {
    name: `merge ${bytes(size)} in 62 files`,
    setup: `${logFile('../whole', size)}; split -d -n 62 ../whole part; rm ../whole`,
    command: ['njoin', ...files],
    peers: [{ name: 'cat', command: ['cat', ...files] }],
    check: 'cat part* | cmp - ../out',
  };
}

function gapsJob(names: number): Job {
  return {
    name: `gaps in ${count(names)} shuffled names`,
    setup: `seq -f 'frame_%08.0f.png' ${names} > all; awk 'NR % 1000 == 500' all > gaps; awk 'NR % 1000 != 500' all | shuf > ../list`,
    command: ['nseq-missing'],
    peers: [{ name: 'sort and uniq', command: ['sh', '-c', 'sort - all | uniq -u'] }],
    check: 'cmp gaps ../out',
  };
}

function duplicatesJob(files: number, copies: number): Job {
  return {
    name: `duplicates in ${count(files)} files of 100 KB, ${count(copies)} of them copies`,
    setup: `head -c ${(files - copies) * 100_000} /dev/urandom | split -d -a 6 -b 100000 - f
      ls | shuf -n ${copies} | while read name; do cp $name copy-$name; done`,
    command: ['ngroup', '-R', '.', '--by-content', '--min', '2'],
    peers: [{ name: 'jdupes', command: ['jdupes', '-q', '-r', '.'] }],
    check: `grep . ../out | sed 's|^./||' | sort | cmp - <(ls | sed -n 's/^copy-\\(.*\\)/&\\n\\1/p' | sort)`,
  };
}

function numberingJob(files: number): Job {
  return {
    name: `number ${count(files)} files that want one name`,
    setup: `seq -f 'f%.0f' ${files} > ../list`,
    reset: `${emptyFolder}; xargs touch < ../list`,
    command: ['nrename', '--to', 'a.txt', '--on-conflict', 'number'],
    check: `${hasLines('ls | grep ^a', files)}; test -e a_${files}.txt`,
    runs: 3,
  };
}

function chainJobs(files: number): Job[] {
  const setup = `seq -f 'frame_%08.0f.png' ${files} > ../list`;
  const fresh = `${emptyFolder}; xargs touch < ../list`;
  return [
    {
      name: `--shift on a chain of ${count(files)} files`,
      setup,
      reset: fresh,
      command: ['nrename', '--shift', '1'],
      check: `ls | cmp - <(seq -f 'frame_%08.0f.png' 2 ${files + 1}); ${printsLines(files)}`,
      runs: 1,
    },
    {
      name: `undo of that chain of ${count(files)}`,
      setup,
      reset: `${fresh}; nrename --shift 1 < ../list`,
      command: ['nrename', '--undo'],
      check: 'ls | cmp - ../list',
      runs: 1,
    },
  ];
}
