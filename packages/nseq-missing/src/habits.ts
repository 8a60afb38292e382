import type { Habits } from '@npaths/kit/cli';
import type { Options } from './cli.js';

/** From seq, ls and the sequence listers of film tools. */
export const habits: Habits<Options> = {
  options: [
    ['--from --start --min', 'use --first', '--first'],
    ['--to --end --max', 'use --last', '--last'],
    ['-f --range --frames', '--first and --last set the range, and --print ranges prints the gaps briefly'],
    ['-s --stride --increment', 'use --step N', '--step'],
    ['-m --missing --list', 'the missing paths are printed anyway', ''],
    ['-c --count --summary', 'use --print summary', '--print summary'],
    ['-d --date --dates', 'use --as date', '--as date'],
    ['-p --pattern', "use --match REGEX, with the number in a group, as in --match 'E(\\d+)'"],
    ['-a', 'use --hidden', '--hidden'],
    ['-i', 'use --ignore-case', '--ignore-case'],
    ['-t', 'use --type f, d or l', '--type'],
  ],
};
