import { choice, count, flag, shared, text, type Command, type HelpSettings, type OptionsOf } from '@npaths/kit/cli';

const TEXT_MODES = ['header', 'drop-header', 'header-lines', 'csv', 'on', 'unique'] as const;
const TABLE_OPTIONS = ['union', 'source-column', 'no-header', 'skip-title', 'no-quotes'] as const;

export const cli = {
  name: 'njoin',
  summary: 'merge files, all together or in groups by name',
  usage: ['njoin [options] [PATH...]'],
  examples: [
    ['Put parts together, 2 before 10', 'njoin -o whole.log part*.log'],
    ['Merge CSV files by column name, with one header', 'njoin -o all.csv exports/*.csv'],
    ['Merge the files that share the first field of their name', "njoin --by '{f1}' --min 2 *.txt"],
    ['Join two tables on a column', 'njoin --on id people.csv orders.csv'],
  ],
  options: {
    'Groups and outputs': {
      output: text('FILE', 'Write here instead of to stdout', 'o'),
      by: text('TEMPLATE', 'Merge the paths that have the same key'),
      min: count(1, 'Merge only groups of at least N files'),
      to: text('TEMPLATE', "Each output's name (default '{key}_merged{ext}')"),
      ...shared.intoOption,
      ...shared.forceOption,
      print: choice('WHAT', ['paths', 'sources'], 'Print the paths of the outputs (default), or their sources'),
      ...shared.jobsOption,
    },
    'How to merge (default: by what the files are)': {
      bytes: flag('As bytes, exactly as cat'),
      lines: flag('As text, adding missing newlines'),
      header: flag("Keep the first line, or a table's header, once"),
      'drop-header': flag("Keep no file's header"),
      csv: flag('As tables, matching columns by name'),
      on: text('COLUMNS', 'Pair rows by a key, such as id, 2, year,month or id=buyer'),
      paste: flag('Side by side'),
      unique: flag('Leave out the rows or lines that earlier files gave'),
      between: text('TEXT', 'Put this between files; \\n is a newline, \\t a tab'),
    },
    Tables: {
      union: flag('Allow different sets of columns'),
      'source-column': text('NAME[=TEMPLATE]', "Add a first column for each row's file (default {path})"),
      join: choice(
        'KIND',
        ['inner', 'left', 'outer', 'anti'],
        'inner (default), left, outer, or anti for rows with no partner',
      ),
      'column-prefix': text('TEMPLATE', "With --on, put this before column names that clash, such as '{stem}_'"),
      'no-header': flag('The tables have no header'),
      'header-lines': count(1, 'The header is the first N records'),
      'skip-title': flag("Drop the first table's title too"),
      ...shared.csvOptions,
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  exclusive: [
    ['header', 'drop-header'],
    ['header-lines', 'skip-title'],
    ['output', 'by'],
    ['on', 'union'],
    ['on', 'source-column'],
  ],
  excludes: {
    bytes: [...TEXT_MODES, ...TABLE_OPTIONS, 'lines', 'paste', 'delimiter'],
    paste: [...TEXT_MODES, ...TABLE_OPTIONS],
    unique: ['on'],
    between: ['on', 'paste'],
    'no-header': ['header-lines', 'skip-title', 'union', 'column-prefix'],
  },
  hints: {
    'output by': "--to names each group's output, as in --to '{key}.txt'",
  },
  needs: {
    ...shared.sharedNeeds,
    ...{ to: ['by'], into: ['by'], start: ['by'], step: ['by'], 'per-dir': ['by'] },
    ...{ print: ['by', 'output'], force: ['by', 'output'], format: ['by', 'output'] },
    join: ['on'],
    'column-prefix': ['on'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export const help: HelpSettings<typeof cli> = {
  shortList: ['output', 'by', 'bytes', 'lines', 'header', 'csv', 'on', 'paste', 'force', 'dry-run'],
  templates: { hasCounter: true, hasKey: true },
};
