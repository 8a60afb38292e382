import { Automaton, type Node } from './automaton.js';
import type { Path } from './bytes.js';
import { NpathsError } from './errors.js';
import { isSpecialName, withoutTrailingSlash } from './name.js';
import { display, literalPattern } from './quote.js';
import { pathRules } from './rules.js';

/** A token, or the choices in a pair of braces. */
type Part = string | Part[][];

const TOKEN = /\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|(?<=^|[/{,])\*\*\/|\*+|./gsu;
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
  const tests = globs.map((glob) => compile(pathRules.withSlashes(glob), ignoreCase ? 'isu' : 'su'));
  return (path) => {
    const plain = normalized(path);
    return plain !== '' && tests.some((test) => test(plain));
  };
}

function compile(glob: string, flags: string): (path: Path) => boolean {
  const plain = normalized(glob);
  if (isSpecialName(plain)) throw new NpathsError(`--exclude expected a name or a glob, got ${display(glob)}`);
  const ownText = Array.from(plain, (character) => `\\${character}`);
  // As in `find -path '*/tmp/*'`, a leading `*/` stands for any folders.
  const parts = groupBraces(plain.replace(/^\*\//, '**/').match(TOKEN)!);
  let automaton: Automaton;
  try {
    automaton = new Automaton((end) => link([[ownText, parts]], end, flags));
  } catch {
    throw new NpathsError(`--exclude ${display(glob)}: a range or a class in its [...] is not valid`);
  }
  if (withoutTrailingSlash(glob).includes('/')) return (path) => automaton.matchesAt(path, 0);
  return (path) => {
    let start = 0;
    do {
      if (automaton.matchesAt(path, start) && !/^\.\.(?:\/|$)/.test(path.slice(start))) return true;
      start = path.indexOf('/', start) + 1;
    } while (start > 0);
    return false;
  };
}

/** One spelling for `./a//b/` and `a/b`, and for the two Unicode forms of an accent. */
function normalized(path: Path): Path {
  return withoutTrailingSlash(path.replace(/\/{2,}/g, '/').replace(/(?<=^|\/)\.(?:\/|$)/g, '')).normalize();
}

/** Braces without a comma or a partner stand for themselves. */
function groupBraces(tokens: readonly string[]): Part[] {
  const parts: Part[] = [];
  const opened: number[][] = [];
  for (const token of tokens) {
    if (token === '{') opened.push([]);
    if (token === '{' || token === ',') opened.at(-1)?.push(parts.length);
    const marks = token === '}' ? opened.pop() : undefined;
    if (marks === undefined || marks.length === 1) parts.push(token);
    else parts.push(marks.toReversed().map((mark) => parts.splice(mark).slice(1)));
  }
  return parts;
}

/** The node from which these parts lead to `end`. */
function link(parts: readonly Part[], end: Node, flags: string): Node {
  const take = (pattern: string, next: Node): Node => ({ takes: new RegExp(pattern, flags), next: [next] });
  const repeat = (pattern: string, next: Node): Node => {
    const loop: Node = { next: [next] };
    loop.next.push(take(pattern, loop));
    return loop;
  };
  return parts.reduceRight((next, part): Node => {
    if (typeof part !== 'string') return { next: part.map((choice) => link(choice, next, flags)) };
    if (part === '**/') return { next: [next, repeat('.', take('/', next))] };
    return part.startsWith('*') ? repeat('[^/]', next) : take(translate(part), next);
  }, end);
}

/** A regex for one character. */
function translate(token: string): string {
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
