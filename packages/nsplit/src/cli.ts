import { count, flag, restOfLine, shared, size, text, type Command, type OptionsOf } from '@npaths/core/internal/cli';

export const cli = {
  name: 'nsplit',
  summary: 'split files into parts, and print their paths',
  usage: ['nsplit [options] [PATH...]', 'nsplit [options] -      (splits the data on stdin)'],
  examples: [
    ['Split a CSV, with the header in every part', 'nsplit --csv -l 10000 orders.csv'],
    ['One file for each value of a column', 'nsplit --by-column city --into by-city orders.csv'],
    ['Cut at marker lines, and name the parts after them', "nsplit --at '^# (.+)' --to '{1|slug}.md' book.md"],
    ['Cut a stream into pieces of 100 MB', "tar c photos | nsplit -b 100MB --to 'photos.tar.{n:03}' -"],
  ],
  options: {
    'Where to cut': {
      lines: count(1, 'After N records (default 1000)', 'l'),
      'line-bytes': size(1, 'Between records, at most SIZE a part', 'C'),
      parts: count(1, 'Into N parts of about equal size'),
      at: text('REGEX', 'Before each line that matches'),
      'by-column': text('NAME|NUMBER', 'One part for each value, which is {key}'),
      bytes: size(1, 'After SIZE raw bytes', 'b'),
    },
    Records: {
      csv: flag('Records are CSV, with a header'),
      ...shared.csvOptions,
      header: flag('Repeat the first record in every part'),
      'header-lines': count(0, 'Repeat the first N'),
      'no-header': flag('The CSV has no header'),
      'drop-match': flag('Leave out the lines that --at matches'),
      trim: flag('Drop blank lines at the end of each part'),
    },
    Parts: {
      to: text('TEMPLATE', "Each part's name (default '{stem}_{n}{ext}')"),
      ...shared.intoOption,
      ...shared.forceOption,
      filter: restOfLine('Save what this prints for each part; goes last'),
      ...shared.counterOptions,
      ...shared.jobsOption,
    },
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  exclusive: [['lines', 'line-bytes', 'parts', 'at', 'by-column', 'bytes']],
  excludes: { bytes: ['csv', 'header', 'header-lines', 'no-header', 'trim'], 'no-header': ['header', 'header-lines'] },
  needs: {
    ...shared.sharedNeeds,
    'ignore-case': ['match', 'exclude', 'at'],
    'drop-match': ['at'],
    delimiter: ['csv', 'by-column'],
    encoding: ['by-column', 'at', 'csv'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;
