import { CONTROL_BY_LETTER } from '@npaths/core/internal/paths';
import { leadsFurther, noteRegexSlips, type Note } from '@npaths/kit/template';
import type { ParsedRule } from './parse.js';
import type { Substitution } from './substitution.js';

/** `y/from/to/`. As in Perl, a short second set repeats its last character, and the flag `d` deletes instead. */
export function compileTransliteration({ pattern, replacement, flags }: ParsedRule, note: Note): Substitution {
  if (flags !== '' && flags !== 'd') throw new Error(`unknown flag ${flags}; y takes only d`);
  const from = expandSet(pattern);
  const to = expandSet(replacement);
  if (to.length === 0 && flags !== 'd') throw new Error('the second set is empty; add the flag d to delete characters');
  const filler = flags === 'd' ? '' : to.at(-1)!;
  // Reversed, so that the first mention of a character counts.
  const table = new Map(from.map((character, index) => [character, to[index] ?? filler] as const).reverse());
  const accented = from.filter((character) => character > '\x7f').join('');
  const noteSlips = accented === '' ? undefined : noteRegexSlips(new RegExp(`[${accented}]`, 'u'), 'the rule', note);
  const apply: Substitution['apply'] = (name) => {
    noteSlips?.(name);
    const result = Array.from(name, (character) => table.get(character) ?? character).join('');
    if (result.includes('/') && leadsFurther(result, '')) throw new Error('a name may not lead out of its folder');
    return result;
  };
  return { templates: [], apply };
}

function expandSet(set: string): string[] {
  const spelled = set.replaceAll('[:upper:]', 'A-Z').replaceAll('[:lower:]', 'a-z').replaceAll('[:digit:]', '0-9');
  const literal = (token: string): string =>
    token.replace(/^\\(.)/su, (_, escaped: string) => CONTROL_BY_LETTER[escaped] ?? escaped);
  return [...spelled.matchAll(/(\\?.)(?:-(\\?.))?/gsu)].flatMap(([range, first = '', last = first]) => {
    const low = literal(first).codePointAt(0)!;
    const high = literal(last).codePointAt(0)!;
    if (high < low) throw new Error(`the range ${range} runs backwards; write \\- for a hyphen`);
    return Array.from({ length: high - low + 1 }, (_, offset) => String.fromCodePoint(low + offset));
  });
}
