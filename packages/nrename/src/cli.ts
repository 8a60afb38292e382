import { CONFLICT_POLICIES } from '@npaths/core/internal';
import {
  choice,
  flag,
  integer,
  list,
  shared,
  text,
  type Command,
  type HelpSettings,
  type Invocation,
  type Option,
  type OptionsOf,
} from '@npaths/kit/cli';
import { parseDuration } from '@npaths/kit/numbers';
import type { VariableHelp } from '@npaths/kit/template';
import { METADATA_VARIABLES } from './metadata/variables.js';

export const REWRITING_RULES = ['expression', 'rules', 'to', 'names', 'sanitize'] as const;
export const SOLE_RULES = ['shift', 'renumber', 'rotate', 'map', 'edit'] as const;

const notWithSoleRule = [...REWRITING_RULES, 'continue', 'batch', 'per-dir', 'fixed-strings', 'stem-only'];
const notWithOwnCount = [...notWithSoleRule, 'start', 'step'];

const timeShift: Option<number> = {
  ...text('TIME', "Correct a camera's clock: add this, such as +1h30m or -2d, to the dates of files"),
  expected: 'a length of time in w, d, h, m and s, such as +1h30m or -2d',
  parse: parseDuration,
};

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
    ['Copy new photos from a card, by month', "nrename -R card --copy --pair --skip-identical --into '{taken:%Y/%m}'"],
    ['Open a gap in a sequence', 'nrename --shift 1 page*.png'],
    ['Take the last run back', 'nrename --undo'],
  ],
  options: {
    Rules: {
      expression: list('RULE', "Apply 's/RE/NEW/gi' or 'y/a-z/A-Z/' to each name", 'e'),
      rules: list('FILE', 'Read such rules from a file, one a line'),
      'fixed-strings': flag('Take the RE of s/RE/NEW/ as plain text', 'F'),
      'stem-only': flag('Leave the extension out of substitutions'),
      to: text('TEMPLATE', "The whole new name, such as '{stem}_{n:03}{ext}'"),
      ...shared.intoOption,
      names: text('FILE', 'Take the new names from a list, one a line; the line is {listed}'),
      ...shared.batchOptions,
      sanitize: flag('Make names legal on Windows'),
      continue: flag('Leave files that --to has named before, and count on from their highest {n}'),
      pair: flag('Keep files with one stem together (a.jpg, a.cr2, a.jpg.xmp)'),
      'skip-clutter': flag("Leave out a card's databases and thumbnails, recycle bins, and lone sidecars"),
      'time-shift': timeShift,
    },
    'Rules that stand alone': {
      shift: integer("Add N to each name's number"),
      renumber: flag('Close the gaps in numbering: 1, 4, 9 become 1, 2, 3'),
      rotate: flag('x.log becomes x.log.1, and older ones move up'),
      map: text('FILE', 'Read old and new paths from a table with two columns'),
      edit: flag('Edit the list in $VISUAL or $EDITOR'),
      ...shared.csvOptions,
    },
    Moving: {
      'on-conflict': choice(
        'POLICY',
        CONFLICT_POLICIES,
        'If a new name is taken: fail (default), skip, number or backup',
      ),
      ...shared.copyOptions,
      ...shared.jobsOption,
      git: flag("Stage the renames in git's index"),
      'prune-dirs': flag('Remove the folders that the run empties'),
    },
    Counter: { ...shared.counterOptions, ...shared.perFolderOption },
    Undo: shared.journalOptions,
    'Choosing paths': { ...shared.listOptions, ...shared.orderOptions },
    Output: { ...shared.outputOptions, ...shared.changeOptions, ...shared.aboutOptions },
  },
  exclusive: [SOLE_RULES, ['copy', 'link', 'git'], ['copy', 'link', 'prune-dirs']],
  excludes: {
    names: ['continue'],
    shift: notWithOwnCount,
    renumber: notWithSoleRule,
    rotate: [...notWithOwnCount, 'pair'],
    map: [...notWithOwnCount, 'pair', 'into', 'recursive', 'skip-clutter'],
    edit: [...notWithOwnCount, 'pair', 'into'],
  },
  needs: {
    ...shared.sharedNeeds,
    continue: ['to'],
    'batch-by': ['batch'],
    run: ['undo', 'resume'],
    here: ['run'],
    delimiter: ['map'],
    'no-quotes': ['map'],
  },
} as const satisfies Command;

export type Options = OptionsOf<typeof cli>;

export type RenameInvocation = Invocation<Options>;

export const LISTED_HELP: VariableHelp = { usage: '{listed}', describe: 'Its line of the list, with --names' };

export const help: HelpSettings<typeof cli> = {
  shortList: ['to', 'into', 'copy', 'dry-run', 'undo', 'recursive'],
  templates: { hasCounter: true, hasBatch: true, extras: [LISTED_HELP, ...METADATA_VARIABLES] },
};
