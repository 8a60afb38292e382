import { count, printsLines, scaled } from './data.js';
import type { Job } from '../job.js';

/** Inputs on which a simple method takes quadratic time. Compare their times at two values of `--scale`. */
export function shapeJobs(scale: number): Job[] {
  const [few, many, pairs] = [scaled(10_000, scale), scaled(100_000, scale), scaled(500_000, scale)];
  const importPairs = 'nrename -R card --copy --pair --skip-identical --on-conflict number --into library';
  return [
    {
      name: `--without, ${count(2 * pairs)} files, no wildcard`,
      setup: `{ seq -f %.0f.raw ${pairs + 1}; seq -f %.0f.jpg ${pairs - 1}; } | xargs touch`,
      command: ['ngroup', '-R', '.', '--match', 'raw$', '--without', '{stem}.jpg'],
      check: printsLines(2),
      runsOnce: true,
    },
    {
      name: `--with a wildcard, ${count(few)} files against ${count(few)}`,
      setup: `seq -f 'Show.E%06.0f.1080p.mkv' ${few} | xargs touch; seq -f 'E%06.0f.srt' ${few} | tee ../list | xargs touch`,
      command: ['nrename', '-n', '--with', '*{stem}*.mkv', '--to', '{with.stem}{ext}'],
      check: printsLines(few),
    },
    {
      name: `--keep, ${count(many)} backups of 100 databases`,
      setup: `seq -f '@%.0f' 86400 86400 ${(many / 100) * 86_400} | date -uf - +%F |
        awk '{ for (i = 0; i < 100; i++) print "db" i "-" $0 ".gz" }' | tee ../list | xargs touch`,
      command: ['ngroup', '--keep', 'daily=7', '--format', 'lines'],
      check: `test "$(grep -c . ../out)" = ${many - 700}`,
    },
    {
      name: `--pair, ${count(few)} files of one stem`,
      setup: `seq -f data.%.0f ${few} | xargs touch`,
      command: ['nrename', '-n', '--pair', '--into', '../moved', '-R', '.'],
      check: printsLines(few),
    },
    {
      name: `--skip-clutter, ${count(few)} cards`,
      setup: `seq -f c%.0f ${few} | sed 's|.*|&/DCIM\\n&/MISC|' | tee ../folders | xargs mkdir -p
        sed 's|$|/a.jpg|' ../folders | xargs touch`,
      command: ['nrename', '-n', '--skip-clutter', '--into', '../moved/{subdir}', '-R', '.'],
      check: printsLines(few),
    },
    {
      name: `second import of ${count(few)} pairs with one name`,
      setup: `mkdir card; seq -f card/%.0f ${few} | tee ../folders | xargs mkdir
        while read -r folder; do echo "$folder" > "$folder/a.jpg"; echo edits > "$folder/a.xmp"; done < ../folders
        ${importPairs} > /dev/null`,
      command: importPairs.split(' '),
      check: `${printsLines(0)}; test "$(ls library | wc -l)" = ${2 * few}`,
    },
    {
      name: `--exclude with six stars, ${count(many)} names`,
      setup: `seq -f '${'a'.repeat(200)}%.0f' ${many} > ../list`,
      command: ['ngroup', '--exclude', '*a*a*a*a*a*b'],
      check: printsLines(many),
    },
    {
      name: `merge ${count(few)} columns in reverse order`,
      setup: `{ seq -s, -f c%.0f ${few}; seq -s, ${few}; } > a.csv; { seq -s, -f c%.0f ${few} -1 1; seq -s, ${few} -1 1; } > b.csv`,
      command: ['njoin', 'a.csv', 'b.csv'],
      check: 'uniq ../out | cmp - a.csv',
    },
  ];
}
