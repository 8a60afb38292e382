import type * as Levenshtein from 'fastest-levenshtein';
import { loadPackage } from './lazy.js';

const MIN_PREFIX_LENGTH = 3;
const MIN_LENGTH_FOR_ONE_TYPO = 4;
const MIN_LENGTH_FOR_TWO_TYPOS = 8;

/** The end of a message about a mistyped or shortened word, or nothing if it is neither. */
export function didYouMean(typed: string, known: readonly string[], write: (word: string) => string): string {
  const lower = typed.toLowerCase();
  const typos = known.map((word) => countTypos(lower, word));
  const fewest = Math.min(...typos);
  const completed = lower.length >= MIN_PREFIX_LENGTH ? known.find((word) => word.startsWith(lower)) : undefined;
  const suggestion = fewest < Infinity ? known[typos.indexOf(fewest)] : completed;
  return suggestion === undefined ? '' : `; did you mean ${write(suggestion)}?`;
}

/** Infinity if `typed` is more likely another word: `undo` is two letters from `into`, and `map` one from `max`. */
function countTypos(typed: string, word: string): number {
  const distance = loadPackage<typeof Levenshtein>('fastest-levenshtein').distance(typed, word);
  const letters = (text: string): string => [...text].sort().join('');
  if (distance === 0) return 0;
  if (distance === 2 && word.length > 2 && letters(typed) === letters(word)) return 1;
  const length = Math.max(typed.length, word.length);
  const allowed = length >= MIN_LENGTH_FOR_TWO_TYPOS ? 2 : length >= MIN_LENGTH_FOR_ONE_TYPO ? 1 : 0;
  return distance <= allowed && typed[0] === word[0] ? distance : Infinity;
}
