import type { Habits } from '@npaths/kit/cli';
import type { Options } from './cli.js';
import { explainOperands } from './advice/other-tools.js';

/** From Perl's and util-linux's rename, mv, mmv, f2 and rsync. */
export const habits: Habits<Options> = {
  options: [
    [
      '-f --force --overwrite --allow-overwrites',
      'nothing is ever overwritten; --on-conflict backup moves the file that is in the way aside',
    ],
    ['-b --backup', 'use --on-conflict backup', '--on-conflict backup'],
    [
      '-o --no-clobber --no-overwrite --ignore-existing',
      'nothing is ever overwritten; --on-conflict skip passes over names that are taken',
      '--on-conflict skip',
    ],
    ['--fix-conflicts', 'use --on-conflict number', '--on-conflict number'],
    [
      '-i --interactive',
      "nrename never asks: -n shows the plan first, and --undo takes a run back. To ignore case, write 's/old/new/i'",
    ],
    ['-t --target-directory --target-dir', 'use --into FOLDER', '--into'],
    ['-d --filename --nopath --nofullpath', 'a rule sees only the name anyway. With -R, --dirs renames folders too'],
    ['-D --only-dir', 'use --type d', '--type d'],
    ['-a', "to replace every match, write 's/old/new/g'. With -R, --hidden includes dot names"],
    ['-x --exec', 'nrename acts at once, unless -n (--dry-run) is given', ''],
    ['-s --string-mode --subst', "-F (--fixed-strings) takes the old text of 's/old/new/' literally"],
    ['--find --replace', "write the two texts as one rule: 's/old/new/g'"],
    ['-u', 'use --undo', '--undo'],
    ['-c', "--copy copies, and --to '{name|lower}' makes names lower case"],
    ['-l', 'use --link for hard links', '--link'],
    ['-p --parents --mkdir', 'missing folders are made anyway', ''],
    ['--csv', 'use --map FILE', '--map'],
    ['--lower --lower-case --lowercase', "use --to '{name|lower}'", '--to {name|lower}'],
    ['--upper --upper-case --uppercase', "use --to '{name|upper}'", '--to {name|upper}'],
    ['--prefix --prepend --suffix --append', "write the whole name, as in --to 'new_{stem}_v2{ext}'"],
  ],
  explain: explainOperands,
};
