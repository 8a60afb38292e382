import { CONTROL_BY_LETTER, display, literalPattern, type Path } from '@npaths/core/internal';
import { compileRegex, groupsOf, leadsFurther, type Context, type Scope, type Template } from '@npaths/kit/template';
import { NO_PERL, type ParsedRule } from './parse.js';
import { Replacement } from './replacement.js';

export interface Substitution {
  readonly templates: readonly Template[];
  /** The new text, with a NUL for each value. */
  readonly typed: string;
  /** What `name` becomes, with any folders that the rule puts before it. With `--stem-only` it is just the stem. */
  readonly apply: (name: Path, context: Context) => Path;
}

export function compileSubstitution(rule: ParsedRule, scope: Scope, isFixed: boolean): Substitution {
  const { flags } = rule;
  if (flags.includes('e')) throw new Error(NO_PERL);
  const unknown = /[^giIsu\d]/.exec(flags);
  if (unknown) throw new Error(`unknown flag ${unknown[0]}; the flags are g, i and a number`);
  const regex = compileRegex(isFixed ? fixedPattern(rule) : rule.pattern, /i/i.test(flags) ? 'gi' : 'g', 'the rule');
  const replacement = new Replacement(rule.replacement, { ...scope, hasCounter: true, captures: groupsOf(regex) });
  // As in sed, a number picks one match, or with g the first of those to replace.
  const first = Number(/\d+/.exec(flags)?.[0] ?? 1);
  const last = flags.includes('g') ? Infinity : first;

  const apply = (name: Path, context: Context): Path => {
    let result = '';
    let typed = '';
    let copiedTo = 0;
    regex.lastIndex = 0;
    for (let count = 1; count <= last; count++) {
      const match = regex.exec(name);
      if (match === null) break;
      if (match[0] === '') regex.lastIndex += (name.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
      if (count < first) continue;
      result += name.slice(copiedTo, match.index) + replacement.fill(match, context);
      typed += replacement.typed;
      copiedTo = match.index + match[0].length;
    }
    result += name.slice(copiedTo);
    if (result.includes('/') && leadsFurther(result, typed)) {
      throw new Error(`the rule gives ${display(result)}, but a name may not lead out of its folder; use --into`);
    }
    return result;
  };
  return { templates: replacement.templates, typed: replacement.typed, apply };
}

/** `-F`: a backslash escapes only a delimiter or another backslash, as a rule could not hold those otherwise. */
function fixedPattern({ pattern, delimiters }: ParsedRule): string {
  return literalPattern(
    pattern.replace(/\\(.)/gsu, (escape, next: string) => (`${delimiters}\\`.includes(next) ? next : escape)),
  );
}

/** `y/from/to/`. As in Perl, a short second set repeats its last character, and the flag `d` deletes instead. */
export function compileTransliteration({ pattern, replacement, flags }: ParsedRule): Substitution {
  if (flags !== '' && flags !== 'd') throw new Error(`unknown flag ${flags}; y takes only d`);
  const from = expandSet(pattern);
  const to = expandSet(replacement);
  if (to.length === 0 && flags !== 'd') throw new Error('the second set is empty; add the flag d to delete characters');
  const filler = flags === 'd' ? '' : to.at(-1)!;
  // Reversed, so that the first mention of a character counts.
  const table = new Map(from.map((each, index) => [each, to[index] ?? filler] as const).reverse());
  const character = compileRegex('.', 'g', 'the rule');
  const apply: Substitution['apply'] = (name) => {
    // A plain regex is several times as fast, and does the same where no accent stands apart.
    const result = name.replace(
      name.normalize() === name ? /./gsu : character,
      (found) => table.get(found.normalize()) ?? found,
    );
    if (result.includes('/') && leadsFurther(result, '')) throw new Error('a name may not lead out of its folder');
    return result;
  };
  return { templates: [], typed: to.includes('.') ? '.' : '', apply };
}

function expandSet(set: string): string[] {
  const spelled = set
    .normalize()
    .replaceAll('[:upper:]', 'A-Z')
    .replaceAll('[:lower:]', 'a-z')
    .replaceAll('[:digit:]', '0-9');
  const literal = (token: string): string =>
    token.replace(/^\\(.)/su, (_, escaped: string) => CONTROL_BY_LETTER[escaped] ?? escaped);
  return [...spelled.matchAll(/(\\?.)(?:-(\\?.))?/gsu)].flatMap(([range, first = '', last = first]) => {
    const low = literal(first).codePointAt(0)!;
    const high = literal(last).codePointAt(0)!;
    if (high < low) throw new Error(`the range ${range} runs backwards; write \\- for a hyphen`);
    return Array.from({ length: high - low + 1 }, (_, offset) => String.fromCodePoint(low + offset));
  });
}
