import { display, loadPackage, once, tryOr, type Path } from '@npaths/core/internal';
import { columnsOf, isTerminal, paint, usesColour } from '../output/terminal.js';

export interface Change {
  readonly from: Path;
  readonly to: Path;
}

const ARROW = ' -> ';
const QUOTED = /^(\$?')(.*)(')$/s;

const stringWidth = once((): ((text: string) => number) => {
  // The run has moved the folder that the command is installed in.
  return tryOr(
    () => loadPackage<{ default: (text: string) => number }>('string-width').default,
    ({ length }) => length,
  );
});

/** The text of each change, as `old -> new`, laid out for the file or terminal at `fd`. */
export function formatChanges(changes: readonly Change[], fd: number): string[] {
  if (isTerminal(fd)) return alignChanges(changes, columnsOf(fd), fd);
  return changes.map(({ from, to }) => formatChange(onOneLine(from), '', onOneLine(to), fd));
}

/** Colours the part of `text` that `other` does not share at its start or end. */
export function highlight(text: string, other: string, colour: 'red' | 'green', fd: number): string {
  if (!usesColour(fd)) return text;
  // Often only one of the two names needs quotes, which are no part of the change.
  const [, opening = '', inside = text, closing = ''] = QUOTED.exec(text) ?? [];
  const own = [...inside];
  const theirs = [...(QUOTED.exec(other)?.[2] ?? other)];
  const shortest = Math.min(own.length, theirs.length);
  let start = 0;
  while (start < shortest && own[start] === theirs[start]) start++;
  let end = 0;
  while (end < shortest - start && own.at(-1 - end) === theirs.at(-1 - end)) end++;
  const piece = (from: number, to?: number): string => own.slice(from, to).join('');
  return (
    opening + piece(0, start) + paint(colour, piece(start, own.length - end), fd) + piece(own.length - end) + closing
  );
}

/** Puts the arrows in one column wherever the line then still fits. A change that is too long takes two lines. */
function alignChanges(changes: readonly Change[], columns: number, fd: number): string[] {
  const rows = changes.map(({ from, to }) => {
    const before = display(from);
    const after = display(to);
    return { before, after, beforeWidth: widthOf(before), room: columns - ARROW.length - widthOf(after) };
  });
  const arrowColumn = rows.reduce(
    (widest, { beforeWidth, room }) =>
      beforeWidth <= Math.min(room, columns * 0.6) ? Math.max(widest, beforeWidth) : widest,
    0,
  );
  return rows.map(({ before, after, beforeWidth, room }) => {
    const gap = beforeWidth > room ? '\n ' : ' '.repeat(Math.max(0, Math.min(arrowColumn, room) - beforeWidth));
    return formatChange(before, gap, after, fd);
  });
}

function formatChange(before: string, gap: string, after: string, fd: number): string {
  return highlight(before, after, 'red', fd) + gap + paint('dim', ARROW, fd) + highlight(after, before, 'green', fd);
}

function onOneLine(path: Path): string {
  return /[\0-\x1f\x7f-\x9f]/.test(path) ? display(path) : path;
}

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth()(text);
}
