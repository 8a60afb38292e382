import {
  choice,
  flag,
  integer,
  list,
  shared,
  text,
  type Command,
  type Invocation,
  type OptionsOf,
} from '@npaths/core/internal/cli';
import { CONFLICT_POLICIES } from '@npaths/core/internal/moves';

export const REWRITING_RULES = ['expression', 'rules', 'to', 'sanitize'] as const;
export const SOLE_RULES = ['shift', 'renumber', 'rotate', 'map', 'edit'] as const;

const notWithSoleRule = [...REWRITING_RULES, 'continue', 'pair', 'per-dir'];
const notWithOwnCount = [...notWithSoleRule, 'start', 'step'];

export const cli = {
  name: 'nrename',
  summary: 'rename files in one checked plan that never overwrites',
  usage: [
    "nrename [options] 's/old/new/flags' [PATH...]",
    'nrename [options] RULE... [PATH...]',
    'nrename --undo | --resume | --history',
  ],
  examples: [
    ['See what a substitution would do', "nrename -n 's/ /_/g' *.jpg"],
    ['Number files in natural order', "nrename --to 'trip_{n:03}{ext}' *.jpg"],
    ['Sort photos by the month they were taken', "nrename -R DCIM --pair --into '{exif.date:%Y/%m}'"],
    ['Open a gap in a sequence', 'nrename --shift 1 page*.png'],
    ['Take the last run back', 'nrename --undo'],
  ],
  options: {
    Rules: {
      expression: list('RULE', "'s/RE/NEW/gi' or 'y/a-z/A-Z/' on the name", 'e'),
      rules: list('FILE', 'The same, one a line'),
      to: text('TEMPLATE', "The whole new name, such as '{stem}_{n:03}{ext}'"),
      ...shared.intoOption,
      sanitize: flag('Make names legal on Windows'),
      continue: flag('Keep names that fit --to, and count on from them'),
      pair: flag('Keep files with one stem together (a.jpg, a.cr2)'),
    },
    'Rules that stand alone': {
      shift: integer("Add N to each name's number"),
      renumber: flag('Close the gaps of each sequence'),
      rotate: flag('x.log becomes x.log.1, and older ones move up'),
      map: text('FILE', 'Old and new paths, as two columns'),
      edit: flag('Edit the list in $VISUAL or $EDITOR'),
      ...shared.csvOptions,
    },
    Moving: {
      'on-conflict': choice('POLICY', CONFLICT_POLICIES, 'fail (default), skip, number or backup'),
      ...shared.copyOptions,
      ...shared.jobsOption,
      git: flag("Stage the renames in git's index"),
      'prune-dirs': flag('Remove the folders that the run empties'),
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    Undo: shared.journalOptions,
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.aboutOptions },
  },
  exclusive: [SOLE_RULES, ['copy', 'link', 'git'], ['copy', 'link', 'prune-dirs']],
  excludes: {
    shift: notWithOwnCount,
    renumber: notWithSoleRule,
    rotate: notWithOwnCount,
    map: [...notWithOwnCount, 'into', 'recursive'],
    edit: [...notWithOwnCount, 'into'],
  },
  needs: {
    ...shared.sharedNeeds,
    continue: ['to'],
    run: ['undo', 'resume'],
    here: ['run'],
    delimiter: ['map'],
    encoding: ['map'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export type RenameInvocation = Invocation<Options>;
