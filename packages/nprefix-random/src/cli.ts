import { choice, count, flag, shared, text, type Command, type HelpSettings, type OptionsOf } from '@npaths/kit/cli';

export const cli = {
  name: 'nprefix-random',
  summary: 'put a random prefix on file names, to shuffle them',
  usage: ['nprefix-random [options] [PATH...]', 'nprefix-random --undo | --resume | --history'],
  examples: [
    ['Shuffle a sample library; run it again for a new order', 'nprefix-random -R samples'],
    ['A true shuffle, with no prefix twice', 'nprefix-random --unique --length 3 *.mp3'],
    ['Take the prefixes off', 'nprefix-random --strip -R samples'],
  ],
  options: {
    Prefix: {
      length: count(1, 'How many random characters (default 1)'),
      alphabet: text('CHARS', 'The characters to draw from (default 0-9 and a-z)'),
      separator: text('TEXT', 'What follows them (default _)'),
      unique: flag('Use no prefix twice'),
      ...shared.seedOption,
    },
    'Names that have a prefix': {
      add: flag('Always add one'),
      replace: flag('Replace, or with --strip remove, whatever looks like a prefix'),
      strip: flag('Remove the prefix'),
    },
    Undo: {
      ...shared.journalOptions,
      'on-conflict': choice('POLICY', ['fail', 'skip'], 'With --undo: fail (default), or skip what cannot be undone'),
    },
    'Choosing paths': {
      ...shared.listOptions,
      encoding: shared.csvOptions.encoding,
      ...shared.orderOptions,
      ...shared.jobsOption,
    },
    Output: { ...shared.changeOptions, ...shared.outputOptions, ...shared.aboutOptions },
  },
  excludes: { add: ['replace', 'strip'], strip: ['unique', 'seed'] },
  needs: { ...shared.sharedNeeds, run: ['undo', 'resume'], here: ['run'], 'on-conflict': ['undo'] },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export const help: HelpSettings<typeof cli> = {
  shortList: ['length', 'unique', 'strip', 'dry-run', 'undo', 'recursive', 'exclude'],
  templates: {},
};
