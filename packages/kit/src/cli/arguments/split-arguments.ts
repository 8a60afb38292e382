import { display, NpathsError } from '@npaths/core/internal/paths';
import type { Option } from './option.js';

export interface GivenOption {
  readonly name: string;
  /** As it was spelled: `-h` or `--help`. */
  readonly typed: string;
  readonly value: string | undefined;
}

export interface SplitArguments {
  /** The options in the order in which they were typed. */
  readonly given: GivenOption[];
  readonly operands: string[];
  /** The words after an option that takes the rest of the line. */
  readonly rest: string[];
}

/** An option that the command does not have, in the word at `index`. */
export interface UnknownOption {
  readonly typed: string;
  readonly index: number;
  /** The flags that come before it in a group of short options, as one word. */
  readonly before: string;
  /** What is attached to it: a value, or more short options. */
  readonly after: string | undefined;
}

/**
 * Tells options from operands, and takes `-qC10K` apart into `-q` and `-C 10K`. yargs' parser needs both done first:
 * it is slow on the 100,000 operands of a glob, and it takes no value that is attached to its letter.
 */
export function splitArguments(
  known: ReadonlyMap<string, Option>,
  args: readonly string[],
  refuse: (unknown: UnknownOption) => Error,
): SplitArguments {
  const given: GivenOption[] = [];
  const operands: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index]!;
    if (word === '--') return { given, operands: operands.concat(args.slice(index + 1)), rest: [] };
    if (word === '-' || !word.startsWith('-')) {
      operands.push(word);
      continue;
    }
    const found = (word.startsWith('--') ? readLong : readShort)(known, word, (where) => refuse({ ...where, index }));
    const last = found.pop()!;
    const { kind, placeholder } = known.get(last.name)!;
    const value = last.value ?? (kind === 'value' || kind === 'list' ? args[++index] : undefined);
    given.push(...found, { ...last, value: kind === 'rest' ? undefined : value });
    if (kind === 'rest') return { given, operands, rest: [value ?? [], args.slice(index + 1)].flat() };
    if (kind === 'flag' && value !== undefined)
      throw new NpathsError(`${optionName(last.name)} takes no value, got ${display(value)}`);
    if (kind !== 'flag' && value === undefined)
      throw new NpathsError(`--${last.name} needs a value: --${last.name} ${placeholder}`);
  }
  return { given, operands, rest: [] };
}

/** How messages name an option. */
export function optionName(name: string): string {
  if (name === 'null') return '-0 (--null)';
  return name === 'recursive' ? '-R (--recursive)' : `--${name}`;
}

type Refuse = (unknown: Omit<UnknownOption, 'index'>) => Error;

function readLong(known: ReadonlyMap<string, Option>, word: string, refuse: Refuse): GivenOption[] {
  const equals = word.indexOf('=', 3);
  const [typed, value] = equals === -1 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)];
  if (!known.has(typed.slice(2))) throw refuse({ typed, before: '', after: value });
  return [{ name: typed.slice(2), typed, value }];
}

function readShort(known: ReadonlyMap<string, Option>, word: string, refuse: Refuse): GivenOption[] {
  const found: GivenOption[] = [];
  const letters = [...word];
  for (let at = 1; at < letters.length; at++) {
    const typed = `-${letters[at]}`;
    const after = letters.slice(at + 1).join('') || undefined;
    // A hyphen at the end of a group has always been ignored.
    if (typed === '--' && after === undefined) break;
    const [name, option] = [...known].find(([, { short }]) => short === letters[at]) ?? [];
    if (name === undefined) throw refuse({ typed, before: at > 1 ? letters.slice(0, at).join('') : '', after });
    found.push({ name, typed, value: option!.kind === 'flag' ? undefined : after });
    if (option!.kind !== 'flag') break;
  }
  return found;
}
