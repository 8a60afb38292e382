import { bytes, count, csvFile, emptyFolder, hasLines, logFile, scaled } from './data.js';
import type { Job } from '../job.js';

const KEYS = 100;
const SECTIONS = 100;

/** Jobs that read what files hold. */
export function contentJobs(scale: number): Job[] {
  return [
    splitJob(scaled(500e6, scale)),
    csvJob(scaled(1_000_000, scale)),
    columnJob(scaled(1_000_000, scale)),
    markerJob(scaled(3_000_000 / SECTIONS, scale)),
    mergeJob(scaled(1e9, scale)),
    joinJob(scaled(1_000_000, scale)),
    { ...duplicatesJob(scaled(5000, scale), scaled(2500, scale)), target: { ratio: 2.3 } },
    { ...duplicatesJob(scaled(5000, scale), scaled(500, scale)), target: { ratio: 2.7 } },
  ];
}

export function duplicatesJob(files: number, copies: number): Job {
  return {
    name: `duplicates in ${count(files)} files of 100 KB, ${count(copies)} of them copies`,
    setup: `head -c ${(files - copies) * 100_000} /dev/urandom | split -d -a 6 -b 100000 - f
      ls | shuf -n ${copies} | while read name; do cp $name copy-$name; done`,
    command: ['ngroup', '-R', '.', '--by-content', '--min', '2'],
    peers: [{ name: 'jdupes', command: ['jdupes', '-q', '-r', '.'] }],
    check: `grep . ../out | sed 's|^./||' | sort | cmp - <(ls | sed -n 's/^copy-\\(.*\\)/&\\n\\1/p' | sort)`,
  };
}

function splitJob(size: number): Job {
  return {
    name: `split ${bytes(size)} by lines`,
    setup: logFile('../big.log', size),
    reset: emptyFolder,
    command: ['nsplit', '-l', '100000', '--into', '.', '../big.log'],
    peers: [{ name: 'GNU split', command: ['split', '-a', '3', '-l', '100000', '../big.log'] }],
    target: { ratio: 1.6 },
    check: `cat * | cmp - ../big.log; head -n 100000 ../big.log | cmp - "$(ls | head -n 1)"`,
  };
}

function csvJob(rows: number): Job {
  return {
    name: `split ${count(rows)} CSV rows with the header`,
    setup: csvFile('../big.csv', rows),
    reset: emptyFolder,
    command: ['nsplit', '--csv', '-l', '100000', '--into', '.', '../big.csv'],
    peers: [{ name: 'Miller', command: ['mlr', '--csv', 'split', '-n', '100000', '../big.csv'] }],
    target: { ratio: 0.2 },
    check:
      'tail -qn +2 $(ls -v) | cmp - <(tail -n +2 ../big.csv); test "$(head -qn 1 * | uniq)" = "$(head -n 1 ../big.csv)"',
  };
}

function columnJob(rows: number): Job {
  const script = 'NR == 1 { header = $0; next } { f = $2 ".csv"; if (!seen[f]++) print header > f; print > f }';
  return {
    name: `nsplit --by-column, ${count(rows)} rows, ${KEYS} keys`,
    setup: `${csvFile('../big.csv', rows, KEYS)}; tail -n +2 ../big.csv | sort -s -t, -k2,2 > ../expected`,
    reset: emptyFolder,
    command: ['nsplit', '--by-column', 'key', '--to', '{key}.csv', '--into', '.', '../big.csv'],
    peers: [{ name: 'mawk', command: ['mawk', '-F,', script, '../big.csv'] }],
    target: { ratio: 1.25 },
    check: `${hasLines('ls', KEYS)}; tail -qn +2 * | cmp - ../expected
      test "$(head -qn 1 * | uniq)" = "$(head -n 1 ../big.csv)"`,
  };
}

function markerJob(sectionLines: number): Job {
  const lines = sectionLines * SECTIONS;
  return {
    name: `nsplit --at '^# ', ${count(lines)} lines, ${SECTIONS} sections`,
    setup: `awk 'BEGIN { for (i = 0; i < ${lines}; i++)
      print (i % ${sectionLines} ? "line " i " of the text, with a few words" : "# Section " i) }' > ../book.md`,
    reset: emptyFolder,
    command: ['nsplit', '--at', '^# ', '--into', '.', '../book.md'],
    peers: [{ name: 'csplit', command: ['csplit', '-sz', '-n', '3', '../book.md', '/^# /', '{*}'] }],
    target: { ratio: 1 },
    check: `cat $(ls -v) | cmp - ../book.md; ${hasLines("head -qn 1 * | grep '^# '", SECTIONS)}`,
  };
}

function mergeJob(size: number): Job {
  const files = Array.from({ length: 62 }, (_, index) => `part${String(index).padStart(2, '0')}`);
  return {
    name: `merge ${bytes(size)} in 62 files`,
    setup: `${logFile('../whole', size)}; split -d -n 62 ../whole part; rm ../whole`,
    command: ['njoin', ...files],
    peers: [
      { name: "node -e '' and cat", command: ['sh', '-c', 'node -e "" && exec cat "$@"', 'sh', ...files] },
      { name: 'cat', command: ['cat', ...files] },
    ],
    target: { ratio: 1.25 },
    check: 'cat part* | cmp - ../out',
  };
}

function joinJob(rows: number): Job {
  const table = (format: string, values: string): string =>
    `awk 'BEGIN { for (i = 1; i <= ${rows}; i++) printf "%d,${format}\\n", i, ${values} }'`;
  const sorted = (file: string): string => `<(head -n 1 ${file}; tail -n +2 ${file} | sort -t, -k1,1)`;
  return {
    name: `njoin --csv --on, ${count(rows)} rows each side, one shuffled`,
    setup: `{ echo id,name; ${table('name%d', 'i')}; } > left.csv
      { echo id,amount; ${table('%.2f', 'i / 7')} | shuf; } > right.csv
      { echo id,name,amount; ${table('name%d,%.2f', 'i, i / 7')}; } | sort > ../expected`,
    command: ['njoin', '--csv', '--on', 'id', 'left.csv', 'right.csv'],
    peers: [
      {
        name: 'sort and join',
        command: ['bash', '-c', `join --header -t, ${sorted('left.csv')} ${sorted('right.csv')}`],
      },
    ],
    target: { ratio: 1.5, megabytes: 200 },
    check: 'sort ../out | cmp - ../expected',
  };
}
