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
  type HelpSettings,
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
    ['Find the raw files that have no JPEG', "ngroup --without '{stem}.jpg' *.cr2"],
    ['List the backups that can go', 'ngroup --keep daily=7,weekly=4,monthly=12 backups/*'],
    ['Pack files into archives of at most 4 GB', 'ngroup -R photos --batch 4GB --exec tar cf disc{batch}.tar {}'],
    ['Run a command on each file', 'ngroup --each *.csv --exec cp {} {}.bak'],
  ],
  options: {
    Grouping: {
      by: text('TEMPLATE', "Group the paths by a key, such as '{stem}'"),
      'by-content': flag('Group the files that have the same bytes'),
      each: flag('Make every path a group of its own'),
      ...shared.batchOptions,
      against: list('PATH', 'Keep the files outside PATH that have a match in it'),
      min: count(0, 'Keep the groups with at least N members'),
      max: count(0, 'Keep the groups with at most N members'),
      invert: flag('Keep what --against, --min or --max would leave out'),
      skip: count(0, 'Leave out the first N members of each group'),
      'skip-size': size(0, 'Leave out the first members of each group, up to a total of SIZE'),
      keep: text('RULES', 'Leave out the backups to keep: last=2,daily=7,weekly=4,monthly=12,yearly=3,within=30d'),
    },
    Results: {
      check: flag('Exit with 1 if anything is printed, and with 2 if anything could not be checked'),
      print: choice('WHAT', ['paths', 'keys', 'counts'], 'Print paths (default), keys or counts'),
      exec: restOfLine(
        'Run this for each group; put it last. {} is the members, which are added at the end if no word has a placeholder',
      ),
      verbose: flag('With --keep, say which rule keeps each file', 'v'),
      jobs: count(1, 'Run N commands at a time (default 1)', 'j'),
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    'Choosing paths': { ...shared.listOptions, encoding: shared.csvOptions.encoding, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  excludes: {
    exec: ['print', 'format', 'check'],
    against: ['min', 'max', 'skip', 'skip-size'],
    each: ['skip', 'skip-size'],
    keep: ['skip', 'skip-size', 'each', 'batch', 'by-content', 'against', 'min', 'max', 'reverse'],
    batch: ['by', 'by-content', 'each', 'against'],
  },
  hints: {
    ...Object.fromEntries(
      ['min', 'max', 'skip', 'skip-size'].map((name) => [
        `against ${name}`,
        'it prints every file that it finds; to count those, pipe them into another ngroup',
      ]),
    ),
    'batch by': '--batch-by keeps the paths that have one key together',
    'batch by-content': 'pipe one ngroup into ngroup --batch',
    'batch against': 'pipe one ngroup into ngroup --batch',
  },
  needs: {
    ...shared.sharedNeeds,
    against: ['by-content', 'by'],
    invert: ['min', 'max', 'against'],
    'batch-by': ['batch'],
    jobs: ['exec'],
    verbose: ['keep'],
    start: ['by', 'exec'],
    step: ['by', 'exec'],
    'per-dir': ['by', 'exec', 'batch'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export const help: HelpSettings<typeof cli> = {
  shortList: ['by', 'by-content', 'against', 'invert', 'keep', 'exec', 'recursive'],
  templates: { hasCounter: true, hasBatch: true },
};
