import { exampleLine, type Habits, type Invocation } from '@npaths/kit/cli';
import type { Options } from './cli.js';

/** From fdupes, jdupes, find and fd. */
export const habits: Habits<Options> = {
  options: [
    [
      '-d --delete -delete -N --no-prompt --noprompt',
      'ngroup deletes nothing itself. To delete all copies but the first, use --by-content --skip 1 --exec rm {}',
    ],
    ['-f --omit-first --omitfirst', 'use --skip 1', '--skip 1'],
    ['--duplicates --dupes', 'use --by-content', '--by-content'],
    ['-u --unique', '--max 1 keeps the paths that have no partner', '--max 1'],
    ['-m --summarize -c --count', 'use --print counts', '--print counts'],
    ['-x -X -exec --exec-batch', 'use --exec, as the last option', '--exec'],
    ['-t', 'use --type f, d or l', '--type'],
    ['-a', 'with -R, --hidden includes dot names', '--hidden'],
    ['-i', 'use --ignore-case', '--ignore-case'],
    ['-P --parallel', 'use -j N', '-j'],
    ['-k --key', 'use --by TEMPLATE', '--by'],
  ],
  refuse: refuseTerminator,
};

/** find's `\;` or `+` would reach the program as one more argument, as in `mv a b dest ';'`. */
function refuseTerminator({ options: { exec = [] }, args }: Invocation<Options>): string | undefined {
  const end = exec.findIndex((word, at) =>
    word === ';' ? !/^-\w/.test(exec[at - 1] ?? '') : word === '+' && exec[at - 1] === '{}',
  );
  const command = exec.slice(0, end);
  const after = exec.slice(end + 1);
  // A program that runs others, as find does, needs its own terminator.
  const isNested = command.some((word) => /^(?:--?exec.*|-ok(?:dir)?)$|(?:^|\/)(?:fd|fdfind|tmux)$/.test(word));
  if (end === -1 || isNested || !command.some((word) => /\{.*\}/.test(word)) || !/^(?:-|$)/.test(after[0] ?? ''))
    return undefined;
  const before = args.slice(
    0,
    args.findIndex((word) => /^--exec(?:=|$)/.test(word)),
  );
  const corrected = exampleLine('ngroup', [...before, ...after, '--exec', ...command]);
  return `--exec takes the rest of the line, so it needs no ${exec[end] === ';' ? '\\;' : '+'} at its end${corrected}`;
}
