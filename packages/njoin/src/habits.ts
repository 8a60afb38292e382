import type { Habits } from '@npaths/kit/cli';
import type { Options } from './cli.js';

/** From join, paste, cat, csvjoin and Miller. */
export const habits: Habits<Options> = {
  options: [
    ['-t -d --delimiters --separator --sep', 'use --delimiter CHAR', '--delimiter'],
    ['-c -k --key --columns', 'use --on FIELD', '--on'],
    ['-1 -2', '--on names the field to join on; --on 1=2 is field 1 of the first file and field 2 of the second'],
    ['-a --left', 'to keep the rows that have no partner, use --join left or --join outer'],
    ['--outer --full', 'use --join outer', '--join outer'],
    ['-v', '--join anti keeps only the rows that have no partner, and -n (--dry-run) shows the plan'],
    ['--filenames -g --group-name', 'use --source-column NAME'],
    ['-H --no-header-row --no-headers', 'use --no-header. With -R, --hidden includes dot names'],
    ['--lp --rp --prefix', '--column-prefix tells columns of the same name apart'],
    ['--nocheck-order --check-order', 'the files need not be sorted', ''],
    ['--tsv --tabs', 'use --csv, which detects tabs', '--csv'],
    ['-f --overwrite', 'use --force', '--force'],
    ['-i', 'keys are compared exactly; --ignore-case is for --match and --exclude'],
  ],
};
