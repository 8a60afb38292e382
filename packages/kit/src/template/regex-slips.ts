import { shown, type Path } from '@npaths/core/internal/paths';
import { once } from '@npaths/core/internal/system';
import type { Note } from './context.js';

const NOT_ASCII = /[^\0-\x7f]/;
const otherLetter = once(() => new RegExp('(?![A-Za-z])[\\p{L}\\p{M}]', 'u'));

/**
 * A check to run on each name that `regex` is tried on. It notes, once each, the ways in which the regex may treat
 * the name's letters otherwise than was meant. Most regexes cannot slip, and get no check.
 */
export function noteRegexSlips(regex: RegExp, subject: string, note: Note): ((name: Path) => void) | undefined {
  let wordEscape = regex.source.match(/\\./gs)?.find((escape) => 'wWbB'.includes(escape[1]!));
  let dependsOnForm = NOT_ASCII.test(regex.source);
  if (wordEscape === undefined && !dependsOnForm) return undefined;
  const matches = (name: Path): boolean => name.search(regex) !== -1;
  return (name) => {
    if (!NOT_ASCII.test(name)) return;
    if (wordEscape && otherLetter().test(name)) {
      note(
        `${wordEscape} knows only ASCII letters, and ${shown(name)} has others; [[:alnum:]] matches any letter or digit`,
      );
      wordEscape = undefined;
    }
    const form =
      dependsOnForm && !matches(name) && ['nfc', 'nfd'].find((one) => matches(name.normalize(one.toUpperCase())));
    if (form) {
      note(
        `${subject} misses ${shown(name)} only because its accents are in another Unicode form; nrename --to '{name|${form}}' converts names`,
      );
      dependsOnForm = false;
    }
  };
}
