import { causeOf, display, NpathsError } from '@npaths/core/internal';
import { ComposingRegExp } from './composing-regex.js';

/** The groups that a regex offers to templates. */
export interface GroupNames {
  readonly count: number;
  readonly names: readonly string[];
}

const WORD = '\\p{L}\\p{M}\\p{N}_';
const WORD_ESCAPES: Readonly<Record<string, string>> = {
  '\\w': `[${WORD}]`,
  '\\W': `[^${WORD}]`,
  '\\b': `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
  '\\B': `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
};
// A pattern that names a combining accent is about the form of the text.
const COMBINING_ACCENT = /[\u0300-\u036f]|\\[pP]\{Mn?\}|\\u\{?0?3[0-6][\da-fA-F]/;

const POSIX_CLASSES = new Map([
  ['alnum', '\\p{L}\\p{M}0-9'],
  ['alpha', '\\p{L}\\p{M}'],
  ['ascii', '\\x00-\\x7f'],
  ['blank', ' \\t'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '0-9'],
  ['graph', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}'],
  ['lower', '\\p{Ll}'],
  ['print', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}'],
  ['punct', '\\p{P}$+<=>^`|~'],
  ['space', '\\s'],
  ['upper', '\\p{Lu}'],
  ['word', WORD],
  ['xdigit', '0-9A-Fa-f'],
]);

/**
 * JavaScript's Unicode mode, plus POSIX classes and escaped punctuation. `\w` and `\b` know every language's letters,
 * and `.` matches a newline, as names hold them.
 */
export function compileRegex(source: string, flags: string, option: string): RegExp {
  try {
    const composed = source.normalize();
    return new (COMBINING_ACCENT.test(composed) ? RegExp : ComposingRegExp)(translate(composed), `su${flags}`);
  } catch (error) {
    const reason = causeOf(error).replace(/^Invalid regular expression: .*: /s, '');
    const hint = source.startsWith('*') ? '; this is not a glob, so write .* for *' : '';
    throw new NpathsError(`${option}: ${display(source)} is not a valid regular expression: ${reason}${hint}`);
  }
}

export function groupsOf(regex: RegExp): GroupNames {
  // With an empty alternative it always matches, and the match lists every group.
  const match = new RegExp(`${regex.source}|`, 'u').exec('')!;
  return { count: match.length - 1, names: Object.keys(match.groups ?? {}) };
}

/** `--match`, for commands that take its group 1 as a name's number. */
export function numberRegex(match: RegExp): RegExp {
  if (groupsOf(match).count > 0) return new (match.constructor as typeof RegExp)(match, `${match.flags}d`);
  throw new NpathsError(
    "--match needs a group round the number here, as in 'take(\\d+)'; --where can choose without one",
  );
}

function translate(source: string): string {
  return source.replace(
    /\\.|\[(\^?)((?:\[:[a-z]+:\]|\\.|[^\]\\])*)\]/gsu,
    (token, negation?: string, members?: string) => {
      if (members === undefined) return WORD_ESCAPES[token] ?? translateEscape(token);
      if (/^:[a-z]+:$/.test(members)) throw new Error(`a class goes inside brackets, as in [${token}]`);
      return translateClass(members, negation === '^');
    },
  );
}

function translateClass(members: string, isNegated: boolean): string {
  let hasNonWord = false;
  const listed = members.replace(/\\.|\[:[a-z]+:\]|\^/gsu, (token) => {
    hasNonWord ||= token === '\\W';
    if (token === '\\w' || token === '\\W') return token === '\\w' ? WORD : '';
    if (!token.startsWith('[')) return token === '^' ? '\\^' : translateEscape(token);
    const known = POSIX_CLASSES.get(token.slice(2, -2));
    if (known === undefined) throw new Error(`there is no class ${token}`);
    return known;
  });
  // A class cannot hold a negated one.
  if (hasNonWord) return isNegated ? `(?:(?![${listed}])[${WORD}])` : `(?:(?![${listed}])[^${WORD}]|[${listed}])`;
  return `[${isNegated ? '^' : ''}${listed}]`;
}

function translateEscape(escape: string): string {
  return /^\\\w/.test(escape) ? escape : `\\u{${escape.codePointAt(1)!.toString(16)}}`;
}
