import type yargsParser from 'yargs-parser';
import { didYouMean, display, isMissing, loadPackage, NpathsError, platform } from '@npaths/core/internal';
import { allOptions, optionName, type Command } from './command.js';
import type { Option } from './option.js';
import { unknownOptionError } from './unknown-option.js';

export interface ParsedArguments {
  readonly options: Record<string, unknown>;
  readonly operands: string[];
  /** The command line up to `--exec` or `--filter`, with `-C10K` as two words. */
  readonly words: string[];
}

// Every value stays the text that was typed, and `--no-journal` is an option of its own.
const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'populate--': true,
  'strip-aliased': true,
  'unknown-options-as-args': true,
};

export function parseArguments(command: Command, args: readonly string[]): ParsedArguments {
  const known = allOptions(command);
  const { words, rest } = cutLine(known, args);
  const { _: plain, '--': afterHyphens = [], ...parsed } = parseWords(known, words);
  const operands = plain as string[];
  const unknown = operands.find((word) => /^-./s.test(word));
  if (unknown !== undefined) throw unknownOptionError(unknown, [...known.keys()]);

  const options: Record<string, unknown> = { ...rest };
  for (const [name, typed] of Object.entries(parsed)) {
    const option = known.get(name);
    if (option === undefined || option.kind === 'rest') throw unknownOptionError(`-${name}`, [...known.keys()]);
    options[name] = valueOf(name, option, [typed].flat());
  }
  return { options, operands: operands.concat(afterHyphens as string[]), words };
}

/** Does the two things that yargs cannot: it ends the line at `--exec`, and parts a value from its letter. */
function cutLine(
  known: ReadonlyMap<string, Option>,
  args: readonly string[],
): { words: string[]; rest?: Record<string, string[]> } {
  const letters = (hasValue: boolean): string =>
    [...known.values()].map((option) => (takesValue(option) === hasValue && option.short) || '').join('');
  const shortWithValue = new RegExp(`^(-[${letters(false)}]*[${letters(true)}])(.*)$`, 's');
  const words: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at]!;
    if (word === '--') return { words: words.concat(args.slice(at)) };
    const [, name = '', attached] = /^--([a-z-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (known.get(name)?.kind === 'rest') {
      const program = [attached ?? [], args.slice(at + 1)].flat();
      if (!program[0]) throw new NpathsError(`--${name} needs a command`);
      return { words, rest: { [name]: program } };
    }
    const [, group = word, value] = shortWithValue.exec(word) ?? [];
    words.push(group);
    if (value) words.push(value);
    // The value of an option is passed over, as it may itself look like `--exec` or `-C10K`.
    else if (value === '' || (takesValue(known.get(name)) && attached === undefined))
      words.push(...args.slice(++at, at + 1));
  }
  return { words };
}

function parseWords(known: ReadonlyMap<string, Option>, words: string[]): Record<string, unknown> {
  const settings = { boolean: [] as string[], string: [] as string[], narg: {}, alias: {} };
  for (const [name, option] of known) {
    settings[takesValue(option) ? 'string' : 'boolean'].push(name);
    Object.assign(settings.narg, { [name]: takesValue(option) ? 1 : 0 });
    if (option.short !== undefined) Object.assign(settings.alias, { [name]: option.short });
  }
  const parser = loadPackage<{ default: typeof yargsParser }>('yargs-parser');
  const { argv, error } = (parser.default ?? parser).detailed(words, { ...settings, configuration: CONFIGURATION });
  if (error === null) return argv;
  const typed = error.message.replace(/^.*: /, '');
  const [name = typed, option] = [...known].find(([long, { short }]) => typed === long || typed === short) ?? [];
  throw new NpathsError(
    takesValue(option)
      ? `--${name} needs a value: --${name} ${option!.placeholder}`
      : `${optionName(name)} takes no value`,
  );
}

function takesValue(option: Option | undefined): boolean {
  return option?.kind === 'value' || option?.kind === 'list';
}

function valueOf(name: string, option: Option, typed: readonly unknown[]): unknown {
  if (option.kind === 'flag') {
    if (typed.every((value) => value === true)) return true;
    throw new NpathsError(`${optionName(name)} takes no value`);
  }
  const values = typed.map(String).map((text) => {
    const value = option.parse!(text);
    if (value !== undefined) return value;
    const hint = option.choices ? didYouMean(text, option.choices, String) : '';
    throw new NpathsError(`--${name} expected ${option.expected}, got ${display(text)}${hint}`);
  });
  if (option.kind === 'list') return values.flat();
  if (new Set(values).size > 1) throw new NpathsError(`--${name} was given twice, with different values`);
  return values[0];
}

/** The command line with its bytes intact. Node replaces those that are not UTF-8, but Linux keeps the original. */
export function rawArguments(): string[] {
  const args = process.argv.slice(2);
  if (!platform.hasPosixShell) refuseSingleQuotes(args);
  const mangled = args.find((arg) => arg.includes('\ufffd'));
  if (mangled === undefined) return args;
  const original = platform.originalArguments().slice(-args.length);
  if (original.length === args.length) return original;
  throw new NpathsError(`${display(mangled)}: this system cannot pass a name that is not UTF-8; pipe the list instead`);
}

/** cmd.exe passes single quotes on, and splits what is between them at each space. A file may be named like that. */
function refuseSingleQuotes(args: readonly string[]): void {
  for (const [first, arg] of args.entries()) {
    if (!/^(?:--[\w-]+=|-[a-z])?'./is.test(arg) || !isMissing(arg)) continue;
    const last = args.findIndex((later, index) => index >= first && later.endsWith("'"));
    if (last === -1) continue;
    const typed = args.slice(first, last + 1).join(' ');
    throw new NpathsError(`cmd.exe does not take single quotes off; write ${typed.replace(/'(.*)'/s, '"$1"')}`);
  }
}
