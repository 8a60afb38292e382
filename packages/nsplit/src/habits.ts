import type { Habits } from '@npaths/kit/cli';
import type { Options } from './cli.js';
import { explainOperands } from './other-tools.js';

const NAMING = "--to sets the whole name of each part, as in --to 'part_{n:03}{ext}'";

/** From split and csplit. */
export const habits: Habits<Options> = {
  options: [
    ['-d --numeric-suffixes', `parts are numbered anyway. ${NAMING}`, ''],
    ['-a --suffix-length --digits --additional-suffix --suffix-format --suffix --prefix -x --hex-suffixes', NAMING],
    ['-f', `--force replaces files that exist. ${NAMING}`],
    ['--number --chunks', 'use --parts N', '--parts'],
    ['--size', 'use -b SIZE for raw bytes, or -C SIZE for whole lines'],
    ['-o --output --output-dir', 'use --into FOLDER', '--into'],
    ['-p --pattern', 'use --at REGEX', '--at'],
    ['--suppress-matched', 'use --drop-match', '--drop-match'],
    ['-t --separator', 'records are lines, or CSV rows with --csv, whose separator --delimiter sets'],
    ['-e -z --elide-empty-files', 'no empty part is written anyway', ''],
    ['-s', 'the paths of the parts are the result; send them to /dev/null if they are not wanted'],
    ['-i', 'use --ignore-case', '--ignore-case'],
    ['--by --column --key', 'use --by-column NAME', '--by-column'],
    ['-1 -2 -3 -4 -5 -6 -7 -8 -9', 'use -l N for N lines in each part'],
  ],
  explain: explainOperands,
};
