import assert from 'node:assert/strict';
import { shell } from './shell.js';

/** A job for each command, and what it prints. Between them they load every dependency. */
const JOBS: Record<string, readonly [script: string, output: string]> = {
  ngroup: ['echo x | tee a b > c; ngroup --by-content --skip 1 a b c --exec echo', 'b c'],
  njoin: [
    `printf 'a,b\\n1,2\\n' > x; printf 'b,a\\n4,3\\n' > y; njoin --csv -o all x y; cat all`,
    'all\na,b\n1,2\n3,4',
  ],
  'nprefix-random': ['touch a; nprefix-random --alphabet z a; nprefix-random --undo; ls', 'z_a\na\na'],
  nrename: [
    `cp "$ROOT"/packages/nrename/test/media/{photo.jpg,song.mp3} .; touch é
    nrename --to '{name|ascii}{exif.date:%Y|default:}{tag.track|default:}' * > /dev/null
    ls | grep -cE '^(e|photo.jpg[0-9]{4}|song.mp3[0-9]+)$'`,
    '3',
  ],
  'nseq-missing': ['nseq-missing a1 a3 || echo "exit $?"', 'a2\nexit 1'],
  nsplit: [`printf 'a\\nb\\n' > f; nsplit -l 1 f --filter tr a-z A-Z; cat f_2`, 'f_1\nf_2\nB'],
};

export const COMMANDS = Object.keys(JOBS);

/** `start` is the shell code that starts the installed command. An install can exit 0 and leave nothing that runs. */
export function runJob(command: string, start: string, variables: Record<string, string>): void {
  const [script, output] = JOBS[command]!;
  const run = (code: string): string => shell(`${command}() { ${start} "$@"; }; ${code}`, variables);
  assert.equal(run(script), output);
  assert.match(run(`${command} --help; ${command} --dryrun 2>&1 || true`), /Examples:.*did you mean --dry-run/s);
}
