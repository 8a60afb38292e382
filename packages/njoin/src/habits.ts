import type { Habits } from '@npaths/core/internal/cli';
import type { Options } from './cli.js';

/** From join, paste, cat, csvjoin and Miller. */
export const habits: Habits<Options> = {
  options: [
    ['-t -d --delimiters --separator --sep', 'use --delimiter CHAR', '--delimiter'],
    ['-c -k --key --columns', 'use --on FIELD', '--on'],
    ['-1 -2', '--on FIELD names the field to join on'],
    ['-a --left', 'to keep the rows that have no partner, use --join left or --join outer'],
    ['--outer --full', 'use --join outer', '--join outer'],
    ['-v', '--join chooses the rows that are kept, and -n (--dry-run) shows the plan'],
    ['--nocheck-order --check-order', 'the files need not be sorted', ''],
    ['--tsv --tabs', 'use --csv, which detects tabs', '--csv'],
    ['-f --overwrite', 'use --force', '--force'],
    ['-i', 'keys are compared exactly; --ignore-case is for --match and --exclude'],
  ],
  // join's -j names a field.
  warn: ({ given, operands }) =>
    operands.length === 2 && given.length === 1 && given[0]!.typed === '-j'
      ? 'here -j is --jobs, and the files go end to end; to join them on a field, use --on FIELD'
      : undefined,
};
