import type { Path } from './bytes.js';
import { NpathsError } from './errors.js';
import { isSpecialName, withoutTrailingSlash } from './name.js';
import { display, literalPattern } from './quote.js';
import { pathRules } from './rules/index.js';

const TOKEN = /\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|(?<=^|\/)\*\*(?:\/|$)|\*+|./gsu;
const BRACES = /(?<!\\)\{([^{}]*,[^{}]*)\}/;
const CLASSES = new Map([
  ['[:alpha:]', '\\p{L}'],
  ['[:alnum:]', '\\p{L}\\p{Nd}'],
  ['[:digit:]', '0-9'],
  ['[:xdigit:]', '0-9a-fA-F'],
  ['[:lower:]', '\\p{Ll}'],
  ['[:upper:]', '\\p{Lu}'],
  ['[:space:]', '\\s'],
  ['[:blank:]', ' \\t'],
  ['[:punct:]', '\\p{P}\\p{S}'],
  ['[:cntrl:]', '\\p{Cc}'],
]);

/**
 * The test for `--exclude`. A glob with a slash must match the whole path or one of the folders that lead to it, and
 * any other glob one component. A glob also matches its own text, so that `Album [2020]` needs no escapes.
 */
export function compileExclusions(globs: readonly string[], ignoreCase = false): (path: Path) => boolean {
  const regexes = globs.map((glob) => compile(pathRules.withSlashes(glob), ignoreCase));
  return (path) => {
    const plain = normalized(path);
    return plain !== '' && regexes.some((regex) => regex.test(plain));
  };
}

function compile(glob: string, ignoreCase: boolean): RegExp {
  const plain = normalized(glob);
  if (isSpecialName(plain)) throw new NpathsError(`--exclude expected a name or a glob, got ${display(glob)}`);
  // As in `find -path '*/tmp/*'`, a leading `*/` stands for any folders.
  const patterns = expandBraces(plain.replace(/^\*\//, '**/')).map((each) => each.replace(TOKEN, translate));
  const start = withoutTrailingSlash(glob).includes('/') ? '^' : '(?:^|/)(?!\\.\\.(?:/|$))';
  try {
    return new RegExp(
      `${start}(?:${[literalPattern(plain), ...patterns].join('|')})(?:/|$)`,
      ignoreCase ? 'isu' : 'su',
    );
  } catch {
    throw new NpathsError(`--exclude ${display(glob)}: a range or a class in its [...] is not valid`);
  }
}

/** One spelling for `./a//b/` and `a/b`, and for the two Unicode forms of an accent. */
function normalized(path: Path): Path {
  return withoutTrailingSlash(path.replace(/\/{2,}/g, '/').replace(/(?<=^|\/)\.(?:\/|$)/g, '')).normalize();
}

function expandBraces(glob: string): string[] {
  const choices = BRACES.exec(glob)?.[1]!.split(',');
  return choices?.flatMap((choice) => expandBraces(glob.replace(BRACES, () => choice))) ?? [glob];
}

function translate(token: string, at: number, glob: string): string {
  if (token === '**/') return '(?:.*/)?';
  if (token === '**' && at > 0 && glob[at - 1] === '/') return '.*';
  if (token.startsWith('*')) return '[^/]*';
  if (token === '?') return '[^/]';
  if (/^\[[!^]?.+\]$/s.test(token)) return translateSet(token);
  return literalPattern(token.replace(/^\\(?=.)/s, ''));
}

function translateSet(token: string): string {
  const [, negation, members] = /^\[([!^]?)(.+)\]$/s.exec(token)!;
  const translated = members!.replace(/\[:\w+:\]|\\.|./gsu, (member) => {
    // An unknown class becomes an escape that the regex refuses.
    if (member.startsWith('[:')) return CLASSES.get(member) ?? '\\p{}';
    return member === '-' ? member : `\\u{${[...member].at(-1)!.codePointAt(0)!.toString(16)}}`;
  });
  return `(?!/)[${negation ? '^' : ''}${translated}]`;
}
