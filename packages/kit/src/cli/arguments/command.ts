import { NpathsError } from '@npaths/core/internal';
import type { Option } from './option.js';

export type OptionGroups = Readonly<Record<string, Readonly<Record<string, Option>>>>;

/** Everything that a command declares about itself. */
export interface Command<Groups extends OptionGroups = OptionGroups> {
  readonly name: string;
  readonly summary: string;
  readonly usage: readonly string[];
  readonly examples: readonly (readonly [purpose: string, commandLine: string])[];
  /** Options by long name, under the headings that help shows. */
  readonly options: Groups;
  /** Sets of options, of which at most one may be given. */
  readonly exclusive?: readonly (readonly string[])[];
  /** Options that rule out each of the listed ones. */
  readonly excludes?: Readonly<Record<string, readonly string[]>>;
  /** Options that mean nothing without one of the listed ones. */
  readonly needs?: Readonly<Record<string, readonly string[]>>;
  /** The way out of such a refusal: under the option whose need is not met, or under `'a b'` for two that clash. */
  readonly hints?: Readonly<Record<string, string>>;
}

type Merged<Union> = (Union extends unknown ? (part: Union) => void : never) extends (whole: infer Whole) => void
  ? Whole
  : never;

/** The parsed values of a set of options. */
export type Values<Options> = { readonly [Name in keyof Options]?: Options[Name] extends Option<infer T> ? T : never };

export type OptionsOf<C extends Command> = Values<Merged<C['options'][keyof C['options']]>>;

export function allOptions(command: Command): Map<string, Option> {
  return new Map(Object.values(command.options).flatMap((group) => Object.entries(group)));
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

/** How messages name an option. */
export function optionName(name: string): string {
  if (name === 'null') return '-0 (--null)';
  return name === 'recursive' ? '-R (--recursive)' : `--${name}`;
}
