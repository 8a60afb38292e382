import type { Habits } from '@npaths/kit/cli';
import type { Options } from './cli.js';

/** From shuf, mv and rename. */
export const habits: Habits<Options> = {
  options: [
    ['-l --width --digits', 'use --length N', '--length'],
    ['-u', '--unique uses no prefix twice, and --undo takes the last run back'],
    ['-d --delete --remove', '--strip takes the prefixes off', '--strip'],
    ['-s --random-source', '--seed TEXT makes the draws repeatable, and --strip takes the prefixes off'],
    ['-f --force', 'nothing is ever overwritten; --replace replaces whatever looks like a prefix'],
    ['-i --interactive', 'nprefix-random never asks: -n shows the plan first, and --undo takes a run back'],
    ['-a', 'dot names are never given a prefix'],
    ['-t --into', 'files stay in their folders; to move them, pipe the result into nrename --into FOLDER'],
  ],
};
