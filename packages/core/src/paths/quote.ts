import { toBytes, type Path } from './bytes.js';
import { pathRules } from './rules.js';

// Controls, raw bytes, and the invisible characters that reorder or hide text.
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ud800-\udfff]/gu;
const PLAIN_WORD = /^[\w./+,:@%-]+$/;
const PLAIN_FOR_PEOPLE = /^(?:[\w./+,:@%-]|[^\0-\x7f\s])+$/;
const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r' };

/** What a letter after a backslash stands for. */
export const CONTROL_BY_LETTER: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };

/** One word that bash and zsh read back to the same bytes. */
export function quoteForShell(path: Path): string {
  return PLAIN_WORD.test(path) ? path : quote(path);
}

/** A name for a person to read: it cannot affect a terminal, and it can be pasted into a shell. */
export function display(path: Path): string {
  return PLAIN_FOR_PEOPLE.test(pathRules.withSlashes(path)) && isPrintable(path) ? path : quote(path);
}

export function isPrintable(text: string): boolean {
  return text.search(UNPRINTABLE) === -1;
}

export function escapeUnprintable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => NAMED_ESCAPES[character] ?? toBytes(character).toString('hex').replace(/../g, '\\x$&'),
  );
}

function quote(path: Path): string {
  return isPrintable(path) ? `'${path.replaceAll("'", "'\\''")}'` : quoteWithEscapes(path);
}

export function quoteWithEscapes(path: Path): string {
  return `$'${escapeUnprintable(path.replace(/['\\]/g, '\\$&'))}'`;
}

/** A regex that matches exactly this text. */
export function literalPattern(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');
}
