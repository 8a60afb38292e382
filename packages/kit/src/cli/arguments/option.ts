import { pathRules } from '@npaths/core/internal';
import { parseBytes } from '../../numbers/size.js';

/** One definition of an option feeds the parser, the help, the man page and the completions. */
export interface Option<T = unknown> {
  /** A `list` may be repeated, and `rest` takes the rest of the command line. */
  readonly kind: 'flag' | 'value' | 'list' | 'rest';
  readonly describe: string;
  readonly short?: string;
  /** How help names the value. `FILE` and `FOLDER` are completed as such, and they and `PATH` are read as paths. */
  readonly placeholder?: string;
  readonly choices?: readonly string[];
  /** What the value must be, for an error. */
  readonly expected?: string;
  /** Gives nothing for a value that is not acceptable. */
  readonly parse?: (text: string) => T | undefined;
}

export function flag(describe: string, short?: string): Option<boolean> {
  return { kind: 'flag', describe, short };
}

export function text(placeholder: string, describe: string, short?: string): Option<string> {
  return { kind: 'value', placeholder, describe, short, parse: (value) => asTyped(placeholder, value) };
}

export function list(placeholder: string, describe: string, short?: string): Option<string[]> {
  return { kind: 'list', placeholder, describe, short, parse: (value) => [asTyped(placeholder, value)] };
}

export function restOfLine(describe: string): Option<string[]> {
  return { kind: 'rest', placeholder: 'CMD ARG...', describe };
}

export function choice<const T extends string>(
  placeholder: string,
  choices: readonly T[],
  describe: string,
): Option<T> {
  const parse = (value: string): T | undefined => choices.find((known) => known === value);
  return { kind: 'value', placeholder, describe, choices, expected: `one of ${choices.join(', ')}`, parse };
}

/** A choice that may be repeated. */
export function choiceList<const T extends string>(
  placeholder: string,
  choices: readonly T[],
  describe: string,
): Option<T[]> {
  return {
    ...choice(placeholder, choices, describe),
    kind: 'list',
    parse: (value) => {
      const known = choices.find((each) => each === value);
      return known && [known];
    },
  };
}

export function count(minimum: number, describe: string, short?: string): Option<number> {
  const parse = (value: string): number | undefined =>
    /^\d{1,15}$/.test(value) && Number(value) >= minimum ? Number(value) : undefined;
  return { kind: 'value', placeholder: 'N', describe, short, expected: `a whole number from ${minimum} up`, parse };
}

export function integer(describe: string): Option<bigint> {
  const parse = (value: string): bigint | undefined => (/^[-+]?\d+$/.test(value) ? BigInt(value) : undefined);
  return { kind: 'value', placeholder: 'N', describe, expected: 'a whole number', parse };
}

export function size(minimum: number, describe: string, short?: string): Option<number> {
  const parse = (value: string): number | undefined => {
    const bytes = parseBytes(value);
    return bytes !== undefined && bytes >= minimum ? bytes : undefined;
  };
  const expected = `a size from ${minimum} up, such as 500, 10K or 2GB`;
  return { kind: 'value', placeholder: 'SIZE', describe, short, expected, parse };
}

function asTyped(placeholder: string, value: string): string {
  return ['FILE', 'FOLDER', 'PATH'].includes(placeholder) ? pathRules.fromNative(value) : value;
}
