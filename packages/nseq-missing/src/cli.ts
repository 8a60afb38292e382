import { choice, count, shared, text, type Command, type HelpSettings, type OptionsOf } from '@npaths/kit/cli';

export const cli = {
  name: 'nseq-missing',
  summary: 'print the paths that are missing from numbered sequences',
  usage: ['nseq-missing [options] [PATH...]', 'nseq-missing [options] FOLDER'],
  examples: [
    ['Which frames did not render?', 'nseq-missing renders'],
    ['Check a known range, and print the gaps briefly', 'nseq-missing --first 1 --last 1485 --print ranges *.png'],
    ['Which days have no backup?', 'nseq-missing backup-*.sql.gz'],
    ["Did last night's backup run?", 'nseq-missing --last yesterday backups'],
    ['Which working days have no report?', 'nseq-missing --days mon-fri reports'],
    ['Say which number is the counter', "nseq-missing --match 'E(\\d+)' *.mkv"],
  ],
  options: {
    Sequences: {
      first: text('NUMBER|DATE', 'Where the range starts (default: the lowest)'),
      last: text('NUMBER|DATE', 'Where it ends (default: the highest); a date may be today or yesterday'),
      step: text('N|DURATION', 'The distance between members, such as 10, 5m, 3h or 7d (default: detected)'),
      days: text('WEEKDAYS', 'Expect dates only on these days, such as mon-fri or mon,thu'),
      as: choice('UNIT', ['number', 'date'], 'Read counters only as plain numbers, or only as dates'),
      'date-format': text('FORMAT', 'How the names write their date, such as %d.%m.%y'),
      print: choice('WHAT', ['paths', 'numbers', 'ranges', 'summary'], 'paths (default), numbers, ranges or summary'),
      'max-missing': count(0, 'The most to list one by one (default 1000000)'),
    },
    'Choosing paths': {
      ...shared.listOptions,
      match: text('REGEX', 'Keep the names that match; group 1 is the number'),
      ...shared.orderOptions,
    },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  needs: { dirs: ['recursive'], 'max-depth': ['recursive'], 'ignore-case': shared.sharedNeeds['ignore-case'] },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export const help: HelpSettings<typeof cli> = {
  shortList: ['first', 'last', 'step', 'as', 'print', 'match', 'recursive'],
  templates: {},
};
