import type { Entry } from '../../template/context.js';

const IN_GIT = /(?:^|\/)\.git(?:\/|$)/;

/** Gives the test for git's own files. They count as named if an operand is in `.git`, or all of a piped list is. */
export function findGitFiles(entries: readonly Entry[], isPiped: boolean): (entry: Entry) => boolean {
  const isInGit = (entry: Entry): boolean =>
    entry.name === '.git' || (entry.dir.includes('.git/') && IN_GIT.test(entry.dir));
  const isListNamed = !isPiped || entries.every(isInGit);
  return (entry) => isInGit(entry) && !(entry.top === undefined ? isListNamed : IN_GIT.test(entry.top) && isListNamed);
}
