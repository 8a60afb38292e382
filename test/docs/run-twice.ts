import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { COMMANDS } from '../../scripts/workspaces';
import { runSteps } from './pages';

/** Each path, and a token for its content. */
type Snapshot = Map<string, string>;

const USES_A_COMMAND = new RegExp(`\\b(${COMMANDS.join('|')})\\b`);
const MOVES = /\b(nrename|nprefix-random|mv)\b/;
const DELETES = /\b(rm|unlink)\b/;

// Lists the sandbox, less the journal and the scratch folder.
// Empty files all have one hash, and large ones are slow to hash, so the token of either is its inode number.
const snapshotTo = (
  name: string,
) => `(cd; find . \\( -name .git -o -path ./state -o -path ./tmp \\) -prune -o -type f \\
  \\( \\( -empty -o -size +10M \\) -printf 'inode-%i  %p\\0' -o -exec sha256sum -z {} + \\)) > "$T/${name}"`;

// An example's own files may happen to sort before the folder that it moves copies to. These sort after any folder.
const ADD_LATE_COPIES = `find . -name .git -prune -o -type d -exec sh -c \\
  'for d; do echo "$d" | tee "$d/zz1.jpg" > "$d/zz2.jpg"; done' sh {} +`;

/** Runs the steps, and the last of them again. Returns a line for each content that is then gone or wholly set aside. */
export async function lossesOnSecondRun(steps: readonly string[], skip: TestContext['skip']) {
  const box = new Sandbox();
  const last = steps.at(-1);
  const script = [
    ...steps.slice(0, -1),
    /--by-content|\{hash/.test(last) ? ADD_LATE_COPIES : '',
    ...[snapshotTo('0'), `(${last}\n)`, snapshotTo('1'), `(${last}\n)`, snapshotTo('2')],
  ];
  await runSteps(box, script, skip);
  const [before, once, twice] = ['0', '1', '2'].map((name) => readSnapshot(join(box.scratch, name)));
  return [
    // A step that deletes is meant to lose content, but only the first time.
    ...(DELETES.test(last) ? [] : gone(before, once)).map((path) => `gone after the first run: ${path}`),
    ...gone(once, twice).map((path) => `gone after the second run: ${path}`),
    ...setAside(before, once, twice).map((path) => `set aside by the second run: ${path}`),
  ];
}

export const movesFiles = (step: string) => USES_A_COMMAND.test(step) && (MOVES.test(step) || DELETES.test(step));

function readSnapshot(file: string): Snapshot {
  const rows = readFileSync(file, 'latin1').matchAll(/(\S+) {2}([^\0]+)\0/g);
  return new Map([...rows].map(([, content, path]) => [path, content]));
}

const pathsOf = (snapshot: Snapshot, content: string) =>
  [...snapshot.keys()].filter((path) => snapshot.get(path) === content);

const gone = (earlier: Snapshot, later: Snapshot) =>
  [...earlier.keys()].filter((path) => pathsOf(later, earlier.get(path)).length === 0);

/** Where the first run took some copies of a content and kept others, the second must keep one of those too. */
function setAside(before: Snapshot, once: Snapshot, twice: Snapshot) {
  return [...new Set(before.values())].flatMap((content) => {
    const copies = pathsOf(before, content);
    const kept = copies.filter((path) => once.get(path) === content);
    return kept.length < copies.length && kept.every((path) => twice.get(path) !== content) ? kept : [];
  });
}
