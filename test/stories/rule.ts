// Each piece of content is a unique mark, such as <2024-01-05 IMG_1.jpg v0>, so it can be found in any file.
import { basename } from 'node:path';

/** The text of each file on all volumes, mounted or not. */
export type Files = Record<string, string>;

export interface Intent {
  /** The marks that the user means to delete. */
  deletes?: (mark: string) => boolean;
  /** The step deletes on the word of a list, so what stays must be in a file that the user can see. */
  trustsList?: boolean;
}

export const marksIn = (text: string): string[] => text.match(/<[^>]+>/g) ?? [];

export const isVisible = (path: string) => !/(^|\/)\.(npaths|Trash)-/.test(path);

/** No step removes the last copy of any content. */
export function findLosses(before: Files, after: Files, { deletes = () => false, trustsList }: Intent) {
  const lostAmong = (counts: (path: string) => boolean, loss: string) => {
    const marksOf = (files: Files) =>
      Object.keys(files)
        .filter(counts)
        .flatMap((path) => marksIn(files[path]).map((mark) => ({ path, mark })));
    const left = new Set(marksOf(after).map(({ mark }) => mark));
    return marksOf(before)
      .filter(({ mark }) => !left.has(mark) && !deletes(mark))
      .map(({ path, mark }) => `${loss}: ${mark}, which was in ${path}`);
  };
  const lost = lostAmong(() => true, 'the last copy is gone');
  return lost.length === 0 && trustsList ? lostAmong(isVisible, 'only a hidden or trashed copy is left') : lost;
}

/** No file has another's bytes. A name tells the day or the camera's number of the shot that belongs in it. */
export function findMixUps(files: Files, exchangedNumbers: readonly string[]) {
  return Object.entries(files).flatMap(([path, text]) => {
    // All shots are from 2024. A copy that was cut off has today's time, and so may be named after today.
    const [, label, extension] = /^(2024-\d\d-\d\d|IMG_\d+).*?(\.jpg|\.xmp)/.exec(basename(path)) ?? [];
    if (label === undefined || !isVisible(path) || text.startsWith('->')) return [];
    // A folder whose copy was cut off is kept as it is, under a name and with a message that say so.
    if (text === '' && path.includes('.recovered/')) return [];
    const labels = exchangedNumbers.includes(label) ? exchangedNumbers : [label];
    const isRight = new RegExp(`^<[^>]*\\b(${labels.join('|')})\\b[^>]*>`).test(text) && text.includes(extension);
    return isRight ? [] : [`a file has the wrong bytes: ${path} holds ${JSON.stringify(text)}`];
  });
}
