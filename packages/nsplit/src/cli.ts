import {
  count,
  flag,
  restOfLine,
  shared,
  size,
  text,
  type Command,
  type HelpSettings,
  type OptionsOf,
} from '@npaths/kit/cli';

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
      lines: count(1, 'After every N lines or records (default 1000)', 'l'),
      'line-bytes': size(1, 'Between records, so that no part is over SIZE', 'C'),
      parts: count(1, 'Into N parts of about equal size, or equal count with --record-lines'),
      'round-robin': flag('With --parts, deal the records out in turn'),
      at: text('REGEX', 'Before matching lines (-l then counts sections)'),
      'by-column': text('COLUMNS', 'One part for each value ({key}) of a column, or a,b'),
      bytes: size(1, 'After every SIZE bytes, even inside a line', 'b'),
    },
    Records: {
      csv: flag('Records are CSV, with a header'),
      ...shared.csvOptions,
      'record-lines': count(1, 'Every N lines are one record, as 4 are in FASTQ'),
      header: flag("Repeat the first line, or a table's header, in every part"),
      'header-lines': count(0, 'Repeat the first N records in every part'),
      'no-header': flag('The CSV has no header'),
      'drop-match': flag('Leave out the lines that --at matches'),
      trim: flag('Drop blank lines at the end of each part'),
    },
    Parts: {
      to: text('TEMPLATE', "Each part's name (default '{stem}_{n}{ext}')"),
      ...shared.intoOption,
      ...shared.forceOption,
      filter: restOfLine('Pipe each part through this command; must come last'),
      ...shared.counterOptions,
      ...shared.jobsOption,
    },
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  exclusive: [
    ['lines', 'line-bytes', 'parts', 'by-column', 'bytes'],
    ['at', 'record-lines', 'by-column', 'bytes'],
  ],
  excludes: {
    bytes: ['csv', 'header', 'header-lines', 'no-header', 'trim', 'delimiter', 'no-quotes'],
    'no-header': ['header-lines'],
    'round-robin': ['trim'],
  },
  needs: {
    ...shared.sharedNeeds,
    'ignore-case': [...shared.sharedNeeds['ignore-case'], 'at'],
    'drop-match': ['at'],
    'round-robin': ['parts'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export const help: HelpSettings<typeof cli> = {
  shortList: ['lines', 'bytes', 'parts', 'at', 'by-column', 'csv', 'to', 'into', 'dry-run'],
  templates: { hasCounter: true, hasKey: true },
};
