import { DIGITS_AND_LETTERS, NpathsError, type Path } from '@npaths/core/internal';
import type { Options } from './cli.js';

const MAX_LENGTH = 250;

export interface PrefixForm {
  readonly length: number;
  readonly separator: string;
}

/** What this run's prefixes look like. */
export class Shape implements PrefixForm {
  readonly length: number;
  readonly separator: string;
  readonly alphabet: readonly string[];

  constructor({ length = 1, separator = '_', alphabet }: Options) {
    this.length = length;
    this.separator = separator;
    this.alphabet = alphabet === undefined ? DIGITS_AND_LETTERS : [...new Set(alphabet)];
    if (length > MAX_LENGTH) throw new NpathsError(`--length ${length} would make names too long`);
    if (this.alphabet.length === 0) throw new NpathsError('--alphabet expected at least one character');
    if (alphabet && /[./]/.test(alphabet))
      throw new NpathsError('--alphabet cannot hold / or a dot, which would hide files');
    if (separator.includes('/')) throw new NpathsError('--separator cannot hold /');
  }

  /** How much of the name looks like such a prefix, or 0. */
  apparentPrefixLength(name: Path): number {
    const length = prefixLength(name, this);
    const drawn = name.slice(0, length - this.separator.length);
    return length > 0 && [...drawn].every((character) => this.alphabet.includes(character)) ? length : 0;
  }
}

/** How much of the name a prefix of that form takes, whatever its characters, or 0 if it has none. */
export function prefixLength(name: Path, { length, separator }: PrefixForm): number {
  let end = 0;
  for (let count = 0; count < length; count++) end += (name.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  // Something must be left, or `a_` would lose its whole name.
  return name.startsWith(separator, end) && end + separator.length < name.length ? end + separator.length : 0;
}
