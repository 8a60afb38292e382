import {
  choice,
  count,
  flag,
  list,
  restOfLine,
  shared,
  size,
  text,
  type Command,
  type OptionsOf,
} from '@npaths/kit/cli';

export const cli = {
  name: 'ngroup',
  summary: 'group paths by name or content, or compare them with a folder',
  usage: ['ngroup [options] [PATH...] [--exec CMD ARG...]'],
  examples: [
    [
      'Set duplicates aside, keeping the first of each',
      'ngroup -R . --exclude dupes --by-content --skip 1 | nrename --into dupes/{dir}',
    ],
    ['List the files on a card that are not in the library', 'ngroup -R card --by-content --against library --invert'],
    ['Find the files that have no partner', "ngroup --by '{stem}' --max 1 *.jpg *.cr2"],
    ['List what to delete to keep the newest 10 GB', 'ngroup --sort mtime --reverse --skip-size 10GB backups/*'],
    ['Run a command on each file', 'ngroup --each *.csv --exec cp {} {}.bak'],
  ],
  options: {
    Grouping: {
      by: text('TEMPLATE', "Group the paths that have the same key, such as '{stem}'"),
      'by-content': flag('Group the files that have the same bytes'),
      each: flag('Make every path a group of its own'),
      against: list('PATH', 'Keep the files that have a match in this folder or file, which is never printed'),
      min: count(0, 'Keep the groups with at least N members'),
      max: count(0, 'Keep the groups with at most N members'),
      invert: flag('Keep what --against, --min or --max would leave out'),
      skip: count(0, 'Leave out the first N members of each group'),
      'skip-size': size(0, 'Leave out the first members of each group, up to a total of SIZE'),
    },
    Results: {
      print: choice('WHAT', ['paths', 'keys', 'counts'], 'Print paths (default), keys or counts'),
      exec: restOfLine(
        'Run a command for each group. {} is its members, and {key}, {stem}... are filled in. Put this option last',
      ),
      jobs: count(1, 'Run N commands at a time (default 1)', 'j'),
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  excludes: { exec: ['print', 'format'], each: ['skip', 'skip-size'] },
  needs: {
    ...shared.sharedNeeds,
    against: ['by-content', 'by'],
    invert: ['min', 'max', 'against'],
    jobs: ['exec'],
    start: ['by', 'exec'],
    step: ['by', 'exec'],
    'per-dir': ['by', 'exec'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;
