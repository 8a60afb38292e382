import { display, NpathsError } from '@npaths/core/internal/paths';
import { didYouMean } from '@npaths/core/internal/system';
import { allOptions, type Command } from './command.js';
import { exampleLine } from './example-line.js';
import type { Invocation } from '../process/invocation.js';
import type { UnknownOption } from './split-arguments.js';

/**
 * Another tool's option, in all its spellings, and what to do here instead. With a `replacement`, the error also shows
 * the corrected command. An empty one drops the option.
 */
export type OptionHabit = readonly [spellings: string, advice: string, replacement?: string];

/** What a command answers to the command lines of other tools. It never takes them for its own. */
export interface Habits<Options = unknown> {
  readonly options: readonly OptionHabit[];
  /** Called before any work. Gives the reason to refuse a command line that would otherwise run. */
  refuse?(invocation: Invocation<Options>): string | undefined;
  /** Called after a refusal. Gives advice if the operands have the shape that another tool takes. */
  explain?(invocation: Invocation<Options>): string | undefined;
}

const SHARED_HABITS: readonly OptionHabit[] = [
  ['-r --recurse', 'use -R (--recursive)', '-R'],
  ['--json', 'use --format json', '--format json'],
  ['-z --zero --print0 -print0 --null-data --zero-terminated', 'use -0 (--null)', '-0'],
  ['-H --all', 'with -R, --hidden includes dot names', '--hidden'],
  ['-E --ignore', 'use --exclude GLOB', '--exclude'],
  ['--include --glob --regex -name -iname', "--match REGEX keeps the names that match, as in --match '\\.jpg$'"],
  ['-maxdepth --depth', 'use --max-depth N', '--max-depth'],
  ['-type', 'use --type f, d or l', '--type'],
  ['--files-from --files0-from --stdin', 'with no operands, the list of paths is read from stdin'],
  ['--nono --no-act --simulate --test --preview', 'use -n (--dry-run)', '-n'],
  ['--silent', 'use -q (--quiet)', '-q'],
  ['--no-color', 'use --color never', '--color never'],
  ['-V', 'use --version', '--version'],
  ['-v --verbose', 'every result is printed anyway, and -n (--dry-run) shows the plan', ''],
  ['--undo --resume --history', 'only nrename and nprefix-random move files, so only they keep a history to undo'],
];

export function unknownOptionError(
  command: Command,
  args: readonly string[],
  unknown: UnknownOption,
  habits: readonly OptionHabit[],
): NpathsError {
  const word = args[unknown.index]!;
  const table = [...habits, ...SHARED_HABITS];
  const habitOf = (typed: string): OptionHabit | undefined => table.find(([all]) => all.split(' ').includes(typed));
  const names = [...allOptions(command).keys()];
  const name = word.replace(/^-+|=.*/gs, '');
  // `find` and others write long options with one hyphen.
  const isWholeWord = habitOf(word) !== undefined || names.includes(name);
  const found =
    isWholeWord && !word.startsWith('--') ? { ...unknown, typed: word, before: '', after: undefined } : unknown;
  const where = word.startsWith('--') || found.typed === word ? '' : ` in ${display(word)}`;
  const problem = `unknown option ${display(found.typed)}${where}`;

  const [, advice, replacement] = habitOf(found.typed) ?? [];
  if (advice === undefined) {
    const suggestion = didYouMean(name, names, (known) => `--${known}`);
    return new NpathsError(problem + (suggestion || '; see --help, or put -- before a path that starts with -'));
  }
  if (replacement === undefined) return new NpathsError(`${problem}; ${advice}`);
  const corrected = args.toSpliced(found.index, 1, ...replace(command, found, replacement));
  return new NpathsError(`${problem}; ${advice}${exampleLine(command.name, corrected)}`);
}

function replace(command: Command, { typed, before, after }: UnknownOption, replacement: string): string[] {
  const words = `${before} ${replacement}`.split(' ').filter(Boolean);
  if (after === undefined) return words;
  const last = replacement.split(' ').at(-1);
  const [, option] =
    [...allOptions(command)].find(([name, { short }]) => last === `--${name}` || last === `-${short}`) ?? [];
  if (option !== undefined && option.kind !== 'flag') return [...words, after];
  return typed.startsWith('--') ? words : [...words, `-${after}`];
}
