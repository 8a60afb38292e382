import {
  choice,
  count,
  flag,
  restOfLine,
  shared,
  size,
  text,
  type Command,
  type OptionsOf,
} from '@npaths/core/internal/cli';

export const cli = {
  name: 'ngroup',
  summary: 'group paths by part of their name, or by content',
  usage: ['ngroup [options] [PATH...] [--exec CMD ARG...]'],
  examples: [
    ['Set duplicates aside, keeping the first of each', 'ngroup -R . --by-content --skip 1 | nrename --into dupes'],
    ['Find the files that have no partner', "ngroup --by '{stem}' --max 1 *.jpg *.cr2"],
    ['List what to delete to keep the newest 10 GB', 'ngroup --sort mtime --reverse --skip-size 10GB backups/*'],
    ['Run a command on each set', "ngroup --by '{f1}' *.csv --exec wc -l {}"],
  ],
  options: {
    Grouping: {
      by: text('TEMPLATE', 'Group the paths that have the same key'),
      'by-content': flag('Group the files that have the same bytes'),
      min: count(0, 'Keep the groups with at least N members'),
      max: count(0, 'Keep the groups with at most N'),
      invert: flag('Keep the other groups instead'),
      skip: count(0, 'Leave out the first N of each group'),
      'skip-size': size(0, 'Leave out the first, as many as fit in SIZE'),
    },
    Results: {
      print: choice('WHAT', ['paths', 'keys', 'counts'], 'paths (default), keys or counts'),
      exec: restOfLine('Run this for each group, with {} and {key}; goes last'),
      jobs: count(1, 'How many to run at a time (default 1)', 'j'),
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  exclusive: [['by', 'by-content']],
  excludes: { exec: ['print', 'format'] },
  needs: {
    ...shared.sharedNeeds,
    invert: ['min', 'max'],
    jobs: ['exec'],
    start: ['by'],
    step: ['by'],
    'per-dir': ['by'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;
