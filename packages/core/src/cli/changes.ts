import type { Path } from '../paths/bytes.js';
import { display } from '../paths/quote.js';
import { loadPackage } from '../system/lazy.js';
import { paint } from './terminal.js';

export interface Change {
  readonly from: Path;
  readonly to: Path;
}

const ARROW = ' -> ';

/** A before and after for a terminal, with the arrows in one column wherever the line then still fits. */
export function alignChanges(changes: readonly Change[], columns: number): string[] {
  const rows = changes.map(({ from, to }) => {
    const before = display(from);
    const after = display(to);
    return { before, after, beforeWidth: widthOf(before), afterWidth: widthOf(after) };
  });
  const arrowColumn = rows.reduce(
    (widest, { beforeWidth }) => (beforeWidth <= columns * 0.6 ? Math.max(widest, beforeWidth) : widest),
    0,
  );
  return rows.map(({ before, after, beforeWidth, afterWidth }) => {
    const gap = Math.max(0, Math.min(arrowColumn, columns - ARROW.length - afterWidth) - beforeWidth);
    return highlight(before, after, 'red') + ' '.repeat(gap) + paint('dim', ARROW) + highlight(after, before, 'green');
  });
}

/** Colours the part of `text` that `other` does not share at its start or end. */
export function highlight(text: string, other: string, colour: 'red' | 'green'): string {
  const own = [...text];
  const theirs = [...other];
  const shortest = Math.min(own.length, theirs.length);
  let start = 0;
  while (start < shortest && own[start] === theirs[start]) start++;
  let end = 0;
  while (end < shortest - start && own.at(-1 - end) === theirs.at(-1 - end)) end++;
  const piece = (from: number, to?: number): string => own.slice(from, to).join('');
  return piece(0, start) + paint(colour, piece(start, own.length - end)) + piece(own.length - end);
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return loadPackage<{ default: (text: string) => number }>('string-width').default(text);
}
