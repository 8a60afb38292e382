import { causeOf, display, NpathsError } from '@npaths/core/internal/paths';

/** The groups that a regex offers to templates. */
export interface GroupNames {
  readonly count: number;
  readonly names: readonly string[];
}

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
  ['word', '\\w'],
  ['xdigit', '0-9A-Fa-f'],
]);

/** JavaScript's Unicode mode, plus POSIX classes and escaped punctuation. `.` matches a newline, as names hold them. */
export function compileRegex(source: string, flags: string, option: string): RegExp {
  try {
    return new RegExp(translate(source), `su${flags}`);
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
  if (groupsOf(match).count > 0) return new RegExp(match, `${match.flags}d`);
  throw new NpathsError(
    "--match needs a group round the number here, as in 'take(\\d+)'; --where can choose without one",
  );
}

function translate(source: string): string {
  let isInClass = false;
  return source.replace(/\\.|\[:[a-z]+:\]|[[\]]/gsu, (token) => {
    if (token.startsWith('\\')) return /^\\\w/.test(token) ? token : `\\u{${token.codePointAt(1)!.toString(16)}}`;
    if (token.length === 1) {
      isInClass = token === '[';
      return token;
    }
    if (!isInClass) throw new Error(`a class goes inside brackets, as in [${token}]`);
    const members = POSIX_CLASSES.get(token.slice(2, -2));
    if (members === undefined) throw new Error(`there is no class ${token}`);
    return members;
  });
}
