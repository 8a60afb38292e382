import { CONTROL_BY_LETTER } from '@npaths/core/internal/paths';
import { compileRegex, leadsFurther } from '@npaths/kit/template';
import type { ParsedRule } from './parse.js';
import type { Substitution } from './substitution.js';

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
    const result = name.replace(character, (found) => table.get(found.normalize()) ?? found);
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
