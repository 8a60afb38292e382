import type yargsParser from 'yargs-parser';
import { display, NpathsError } from '@npaths/core/internal/paths';
import { didYouMean, loadPackage } from '@npaths/core/internal/system';
import { allOptions, type Command } from './command.js';
import { optionWords } from './example-line.js';
import { unknownOptionError, type OptionHabit } from './habits.js';
import type { Option } from './option.js';
import { optionName, splitArguments, type GivenOption } from './split-arguments.js';

export interface ParsedArguments {
  readonly options: Record<string, unknown>;
  readonly operands: string[];
  /** The options in the order in which they were typed. */
  readonly given: GivenOption[];
}

// Every value stays the text that was typed, and `--no-journal` is an option of its own.
const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'strip-aliased': true,
};

export function parseArguments(
  command: Command,
  args: readonly string[],
  habits: readonly OptionHabit[] = [],
): ParsedArguments {
  const known = allOptions(command);
  const { given, operands, rest } = splitArguments(known, args, (unknown) =>
    unknownOptionError(command, args, unknown, habits),
  );
  const options: Record<string, unknown> = {};
  for (const [name, parsed] of Object.entries(parseOptions(known, given))) {
    const option = known.get(name)!;
    if (option.kind === 'rest' && !rest[0]) throw new NpathsError(`--${name} needs a command`);
    if (option.kind === 'flag' || option.kind === 'rest') options[name] = option.kind === 'flag' || rest;
    else options[name] = valueOf(name, option, [parsed as string | string[]].flat());
  }
  return { options, operands, given };
}

export function checkCombinations(command: Command, options: object): void {
  const { exclusive = [], excludes = {}, needs = {}, hints = {} } = command;
  const refusal = (problem: string, hint?: string): NpathsError =>
    new NpathsError(hint ? `${problem}; ${hint}` : problem);
  const isGiven = (name: string): boolean => name in options;
  const clashes = [
    ...exclusive.map((names) => names.filter(isGiven)),
    ...Object.entries(excludes).map(([name, others]) => (isGiven(name) ? [name, ...others.filter(isGiven)] : [])),
  ];
  const [one, other] = clashes.find((names) => names.length > 1) ?? [];
  if (one && other) {
    const hint = hints[`${one} ${other}`] ?? hints[`${other} ${one}`];
    throw refusal(`${optionName(one)} and ${optionName(other)} cannot be used together`, hint);
  }
  for (const [name, wanted] of Object.entries(needs)) {
    if (isGiven(name) && !wanted.some(isGiven)) {
      throw refusal(`${optionName(name)} needs ${wanted.map(optionName).join(' or ')}`, hints[name]);
    }
  }
}

/** Gives what was typed for each option, by its long name. A repeated value comes as an array. */
function parseOptions(known: ReadonlyMap<string, Option>, given: readonly GivenOption[]): Record<string, unknown> {
  if (given.length === 0) return {};
  const settings = { boolean: [] as string[], string: [] as string[], narg: {}, alias: {} };
  for (const [name, { kind, short }] of known) {
    const takesValue = kind === 'value' || kind === 'list';
    settings[takesValue ? 'string' : 'boolean'].push(name);
    Object.assign(settings.narg, { [name]: takesValue ? 1 : 0 });
    if (short !== undefined) Object.assign(settings.alias, { [name]: short });
  }
  const parse = loadPackage<{ default: typeof yargsParser }>('yargs-parser');
  const parsed: Record<string, unknown> = (parse.default ?? parse)(optionWords(given), {
    ...settings,
    configuration: CONFIGURATION,
  });
  delete parsed._;
  return parsed;
}

function valueOf(name: string, option: Option, texts: readonly string[]): unknown {
  const values = texts.map((text) => {
    const value = option.parse ? option.parse(text) : text;
    if (value !== undefined) return value;
    const hint = option.choices ? didYouMean(text, option.choices, String) : '';
    throw new NpathsError(`--${name} expected ${option.expected}, got ${display(text)}${hint}`);
  });
  if (option.kind === 'list') return values.flat();
  if (new Set(values).size > 1) throw new NpathsError(`--${name} was given twice, with different values`);
  return values[0];
}
