import { count, printsLines, scaled } from './data.js';
import type { Job } from '../job.js';

// Of each thousand names that `make` prints, the one at this place is left out.
const GAP = 'NR % 1000 == 510';
const MAX_MEGABYTES = 600;

/** The jobs of nseq-missing: one plain sequence, and the lists in which each name takes more reading. */
export function gapJobs(scale: number): Job[] {
  const names = scaled(1000, scale) * 1000;
  const each = (statement: string): string => `awk 'BEGIN { for (i = 0; i < ${names}; i++) { ${statement} } }'`;
  const random = 'int(rand() * 1e6)';
  const timestamps = `${each('printf "@%.0f\\n", 1420070400 + 300 * i')} | date -uf - +radar_%Y%m%d_%H%M.h5`;
  return [
    {
      ...sequenceJob(`${count(names)} shuffled names`, `seq -f 'frame_%08.0f.png' ${names}`),
      peers: [{ name: 'sort and uniq', command: ['sh', '-c', 'sort - all | uniq -u'] }],
      target: { ratio: 1 },
    },
    sequenceJob(`${count(names)} timestamps`, timestamps),
    gaplessJob(
      `${count(names)} uneven timestamps`,
      `${each('printf "@%.0f\\n", 1420070400 + (time += 1 + int(rand() * 200))')} | date -uf - +IMG_%Y%m%d_%H%M%S.jpg | shuf`,
    ),
    sequenceJob(`${count(names)} names with two counters`, each('printf "shot%04d_%04d.exr\\n", i / 1000, i % 1000')),
    sequenceJob(
      `${count(names)} names in sequences of 20`,
      each(`word = ""
        for (n = int(i / 20); length(word) < 4; n = int(n / 26)) word = word sprintf("%c", 97 + n % 26)
        printf "%s_%03d.jpg\\n", word, i % 20 + 1`),
    ),
    gaplessJob(`${count(names)} numeric IDs`, each(`printf "1%06d%06d_%d_n.jpg\\n", ${random}, ${random}, ${random}`)),
    gaplessJob(
      `${count(names)} hashes`,
      each('for (n = 0; n < 10; n++) printf "%04x", int(rand() * 65536); print ".jpg"'),
    ),
  ];
}

function sequenceJob(what: string, make: string): Job {
  return {
    name: `gaps in ${what}`,
    setup: `${make} > all; awk '${GAP}' all | sort > gaps; awk '!(${GAP})' all | shuf > ../list`,
    command: ['nseq-missing'],
    peers: [{ name: 'sort -V', command: ['sort', '-V'], check: 'test -s ../out' }],
    target: { ratio: 3, megabytes: MAX_MEGABYTES },
    check: 'sort ../out | cmp - gaps',
  };
}

/** A list with no gap. One short sequence among the names keeps the run from ending in an error. */
function gaplessJob(what: string, make: string): Job {
  return {
    ...sequenceJob(what, make),
    setup: `(${make}; seq -f 'page%03.0f.txt' 9) > ../list`,
    check: printsLines(0),
  };
}
