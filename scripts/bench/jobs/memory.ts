import { bytes, count, csvFile, hasLines, logFile, printsLines, scaled } from './data.js';
import type { Job } from '../job.js';

/** nsplit and njoin on input that would not fit in memory. */
export function memoryJobs(scale: number): Job[] {
  const huge = scaled(5e9, scale);
  const unbroken = scaled(1e9, scale);
  const many = scaled(100_000, scale);
  const hugeLog = logFile('../big', huge);
  const oneLine = `head -c ${unbroken} /dev/zero | tr '\\0' x > ../big`;
  const members = `seq -f 'f%.0f.csv' ${many} | tee ../list | perl -nle 'open F, ">$_"; print F "id,v\\n$.,x"'`;
  const split = (name: string, setup: string, ...args: string[]): Job => ({
    name: `nsplit ${args.join(' ')}, ${name}`,
    setup,
    command: ['nsplit', ...args, '--into', '.', '../big'],
    check: 'xargs cat < ../out | cmp - ../big',
  });
  const join = (name: string, setup: string, check: string, ...args: string[]): Job => ({
    name: `njoin ${args.join(' ')}, ${name}`,
    setup,
    command: ['njoin', ...args],
    check,
  });
  const listsBig = '; echo ../big > ../list';
  return [
    split(bytes(huge), hugeLog, '-l', '1000000'),
    split(bytes(huge), hugeLog, '-C', '100M'),
    split(bytes(huge), hugeLog, '--at', 'request.0.took'),
    split(`${bytes(unbroken)} with no newline`, oneLine, '-l', '10'),
    split(`${bytes(unbroken)} with no newline`, oneLine, '--parts', '4'),
    {
      ...split(`${count(many)} keys`, csvFile('../big', many * 20, many), '--by-column', 'key'),
      check: `${printsLines(many)}; ${hasLines('xargs cat < ../out', many * 21)}`,
    },
    join(bytes(huge), hugeLog + listsBig, 'cmp ../big ../out', '--header'),
    join(`${bytes(unbroken)} with no newline`, oneLine + listsBig, 'cmp ../big ../out', '--lines'),
    join(`${count(many)} members`, members, printsLines(2 * many), '--bytes'),
    join(`${count(many)} members`, members, printsLines(many + 1), '--csv'),
    join(`${count(many)} members`, members, printsLines(2), '--paste'),
    join(`${count(many)} keys`, members, printsLines(many), '--by', '{stem}'),
    join(`${count(many)} keys`, members, printsLines(many), '--csv', '--by', '{stem}'),
  ].map((job) => ({ ...job, target: { megabytes: 150 }, runsOnce: true }));
}
