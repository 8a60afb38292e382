import { display, type Path } from '@npaths/core/internal/paths';
import type { GivenOption } from './split-arguments.js';

const SHOWN_LENGTH = 160;

/** The end of a message that shows a command to type. `start` goes in as it is, and `words` are quoted. */
export function exampleLine(start: string, words: readonly string[] = []): string {
  let line = start;
  for (const word of words) {
    if (line.length > SHOWN_LENGTH) return `:\n    ${line} ...`;
    line += ` ${display(word)}`;
  }
  return `:\n    ${line}`;
}

/** The words that give these options again. */
export function optionWords(given: readonly GivenOption[]): string[] {
  return given.flatMap(({ typed, value }) => (value === undefined ? typed : [typed, value]));
}

/** A spelling of the path that cannot be taken for an option. */
export function asOperand(path: Path): Path {
  return /^-./s.test(path) ? `./${path}` : path;
}
