import type * as Levenshtein from 'fastest-levenshtein';
import { loadPackage } from './lazy.js';

/** The end of a message about a mistyped word, or nothing if no known word is near. */
export function didYouMean(typed: string, known: readonly string[], write: (word: string) => string): string {
  const { closest, distance } = loadPackage<typeof Levenshtein>('fastest-levenshtein');
  const lower = typed.toLowerCase();
  const completed = lower.length >= 3 ? known.find((word) => word.startsWith(lower)) : undefined;
  const nearest = closest(lower, known);
  const isNear = distance(lower, nearest) <= Math.min(2, lower.length / 2);
  const suggestion = isNear ? nearest : completed;
  return suggestion === undefined ? '' : `; did you mean ${write(suggestion)}?`;
}
