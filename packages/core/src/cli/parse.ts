import { parseArgs } from 'node:util';
import { NpathsError } from '../paths/errors.js';
import { display } from '../paths/quote.js';
import { didYouMean } from '../system/suggest.js';
import { allOptions, type Command } from './command.js';
import type { Option } from './option.js';

export interface GivenOption {
  readonly name: string;
  readonly value: string | undefined;
}

export interface ParsedArguments {
  readonly options: Record<string, unknown>;
  readonly operands: string[];
  /** The options in the order in which they were typed. */
  readonly given: GivenOption[];
}

/**
 * Node's tokenizer does the splitting, because it leaves every word as typed. yargs' parser reads `-0` as a number,
 * lets a flag swallow a file named `true`, and takes no value that is attached to its letter, as in `-C10K`.
 */
export function parseArguments(command: Command, args: string[]): ParsedArguments {
  const known = allOptions(command);
  const parsed: ParsedArguments = { options: {}, operands: [], given: [] };
  for (const token of tokenize(known, args)) {
    if (token.kind === 'positional') parsed.operands.push(token.value);
    if (token.kind !== 'option') continue;
    const { name, value } = token;
    const option = known.get(name);
    if (option === undefined) throw unknownOption(token.rawName, args[token.index]!, [...known.keys()]);
    parsed.given.push({ name, value });
    if (option.kind === 'rest') {
      const words = [...(value === undefined ? [] : [value]), ...args.slice(token.index + 1)];
      if (!words[0]) throw new NpathsError(`--${name} needs a command`);
      parsed.options[name] = words;
      break;
    }
    parsed.options[name] = valueOf(name, option, value, parsed.options[name]);
  }
  return parsed;
}

export function checkCombinations({ exclusive = [], excludes = {}, needs = {} }: Command, options: object): void {
  const isGiven = (name: string): boolean => name in options;
  const clashes = [
    ...exclusive.map((names) => names.filter(isGiven)),
    ...Object.entries(excludes).map(([name, others]) => (isGiven(name) ? [name, ...others.filter(isGiven)] : [])),
  ];
  const [one, other] = clashes.find((names) => names.length > 1) ?? [];
  if (one && other) throw new NpathsError(`${optionName(one)} and ${optionName(other)} cannot be used together`);
  for (const [name, wanted] of Object.entries(needs)) {
    if (isGiven(name) && !wanted.some(isGiven)) {
      throw new NpathsError(`${optionName(name)} needs ${wanted.map(optionName).join(' or ')}`);
    }
  }
}

export function optionName(name: string): string {
  if (name === 'null') return '-0 (--null)';
  return name === 'recursive' ? '-R (--recursive)' : `--${name}`;
}

type Token = NonNullable<ReturnType<typeof parseArgs>['tokens']>[number];

function tokenize(known: Map<string, Option>, args: string[]): Token[] {
  const options = Object.fromEntries(
    [...known].map(([name, { kind, short }]) => {
      const type = kind === 'flag' || kind === 'rest' ? ('boolean' as const) : ('string' as const);
      return [name, short === undefined ? { type } : { type, short }];
    }),
  );
  // The tokenizer slows down with the square of the count, and a glob can give 100,000 operands, so it gets one
  // option at a time, with the word after it.
  const tokens: Token[] = [];
  let optionsEnded = false;
  for (let index = 0; index < args.length; index++) {
    const word = args[index]!;
    if (optionsEnded || word === '-' || !word.startsWith('-')) tokens.push({ kind: 'positional', index, value: word });
    else if (word === '--') optionsEnded = true;
    else {
      const found = parseArgs({ args: args.slice(index, index + 2), options, strict: false, tokens: true }).tokens;
      const own = found.filter((token) => token.index === 0);
      tokens.push(...own.map((token) => ({ ...token, index })));
      if (own.some((token) => token.kind === 'option' && token.inlineValue === false)) index++;
    }
  }
  return tokens;
}

function valueOf(name: string, option: Option, text: string | undefined, earlier: unknown): unknown {
  if (option.kind === 'flag') {
    if (text !== undefined) throw new NpathsError(`${optionName(name)} takes no value, got ${display(text)}`);
    return true;
  }
  if (text === undefined) throw new NpathsError(`--${name} needs a value: --${name} ${option.placeholder}`);
  const value = option.parse ? option.parse(text) : text;
  if (value === undefined) {
    const hint = option.choices ? didYouMean(text, option.choices, String) : '';
    throw new NpathsError(`--${name} expected ${option.expected}, got ${display(text)}${hint}`);
  }
  if (option.kind === 'list') return [earlier ?? [], value].flat();
  if (earlier !== undefined && earlier !== value)
    throw new NpathsError(`--${name} was given twice, with different values`);
  return value;
}

function unknownOption(typed: string, word: string, names: string[]): NpathsError {
  const hint = didYouMean(word.replace(/^-+|=.*/gs, ''), names, (name) => `--${name}`);
  const where = word.startsWith('--') || typed === word ? '' : ` in ${display(word)}`;
  return new NpathsError(
    `unknown option ${display(typed)}${where}${hint || '; see --help, or put -- before a path that starts with -'}`,
  );
}
