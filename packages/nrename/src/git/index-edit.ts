import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  asDir,
  fromBytes,
  joinPath,
  NpathsError,
  pathError,
  platform,
  Problems,
  selfAndAncestors,
  shown,
  toBytes,
  tracePaths,
  type Direction,
  type Path,
  type Stage,
} from '@npaths/core/internal';

/** A tracked file that moves, with paths relative to its work tree. */
export interface IndexMove {
  readonly from: Path;
  readonly to: Path;
  readonly mode: string;
  readonly object: string;
  /** As `git ls-files -v` writes it: lower case for assume-unchanged, S for skip-worktree. */
  readonly tag: string;
  readonly isIntentToAdd: boolean;
}

const SUBMODULE_MODE = '160000';
const EMPTY_BLOB = /^(e69de29bb2d1|473a0f4c3be8)/;

/** What the stages mean for the index as it is now. Refuses what `git mv` would, or what would lose staged work. */
export async function planIndexMoves(
  workTree: Path,
  stages: readonly Stage[],
  direction: Direction,
): Promise<IndexMove[]> {
  const entries = (await git(workTree, ['ls-files', '-z', '--stage', '-v'])).map((record) => {
    const [, tag = '', mode = '', object = '', stage, from = ''] = /^(\S) (\d+) (\w+) (\d)\t(.*)$/s.exec(record)!;
    return { tag, mode, object, stage, from };
  });
  const top = asDir(workTree);
  const targets = tracePaths(
    entries.map(({ from }) => joinPath(workTree, from)),
    stages,
    direction,
  );
  const staying = new Set(targets.filter((target, index) => target === top + entries[index]!.from));
  const stayingFolders = new Set([...staying].flatMap((path) => selfAndAncestors(path).slice(1)));
  const problems = new Problems();
  const moves = entries.flatMap(({ stage, ...entry }, index) => {
    const target = targets[index]!;
    const to = target.slice(top.length);
    if (target === top + entry.from) return [];
    if (stage !== '0') problems.add(entry.from, 'has a merge conflict; resolve it before --git moves it');
    else if (entry.mode === SUBMODULE_MODE) problems.add(entry.from, 'is a submodule; move it with git mv');
    else if (!target.startsWith(top) || /(^|\/)\.git(\/|$)/i.test(to))
      problems.add(entry.from, 'is tracked, and would leave the work tree; go without --git');
    else if (stayingFolders.has(target) || selfAndAncestors(target).some((path) => staying.has(path))) {
      problems.add(
        to,
        `already exists in git's index, so ${shown(entry.from)} cannot take its place; stage its removal first`,
      );
    }
    return [{ ...entry, to }];
  });
  problems.throwIfAny();
  // Only an empty entry can be a mere intent to add.
  const mayHaveIntents = moves.some(({ object }) => EMPTY_BLOB.test(object));
  const intents = new Set(mayHaveIntents ? await listIntentsToAdd(workTree) : []);
  return moves.map((move) => ({ ...move, isIntentToAdd: intents.has(move.from) }));
}

/** Asks the index alone, as the files may have moved already: these count as added only when git is told to show them. */
async function listIntentsToAdd(workTree: Path): Promise<Path[]> {
  const listAdded = (visibility: string): Promise<Path[]> =>
    git(workTree, ['diff', '--cached', '-z', '--name-only', '--no-renames', '--diff-filter=AM', visibility]);
  const staged = new Set(await listAdded('--ita-invisible-in-index'));
  return (await listAdded('--ita-visible-in-index')).filter((path) => !staged.has(path));
}

/** Entries keep the content that was staged, so unstaged edits stay unstaged. Repeating it changes nothing more. */
export async function applyIndexMoves(workTree: Path, moves: readonly IndexMove[]): Promise<void> {
  if (moves.length === 0) return;
  const removals = moves.map(({ object, from }) => `0 ${'0'.repeat(object.length)}\t${from}`);
  const additions = moves
    .filter((move) => !move.isIntentToAdd)
    .map(({ mode, object, to }) => `${mode} ${object}\t${to}`);
  await git(workTree, ['update-index', '-z', '--index-info'], [...removals, ...additions]);
}

/** Puts back the marks that `applyIndexMoves` drops. It needs the files in their new places. */
export async function restoreMarks(workTree: Path, moves: readonly IndexMove[]): Promise<void> {
  const marks: [string[], (move: IndexMove) => boolean][] = [
    [
      ['add', '--intent-to-add', '--force', '--pathspec-from-file=-', '--pathspec-file-nul'],
      (move) => move.isIntentToAdd,
    ],
    [['update-index', '--assume-unchanged', '-z', '--stdin'], ({ tag }) => tag === tag.toLowerCase()],
    [['update-index', '--skip-worktree', '-z', '--stdin'], ({ tag }) => tag.toUpperCase() === 'S'],
  ];
  for (const [args, hasMark] of marks) {
    const paths = moves.filter(hasMark).map(({ to }) => to);
    if (paths.length > 0) await git(workTree, args, paths);
  }
  // New entries have no times yet, and would look modified to scripts.
  if (moves.length > 0) await git(workTree, ['update-index', '-q', '--unmerged', '--refresh']);
}

// git rejects what some filesystem would read as .git or .gitmodules: short names, backslashes, invisible characters.
const SUSPECT = /\.git|[~\\]|[^\0-\x7f]/i;

/** Refuses the entries that git would drop with only a warning. Its rules depend on its settings, so it is asked. */
export async function refuseRejectedNames(workTree: Path, entries: readonly IndexMove[]): Promise<void> {
  const suspects = entries.filter(({ to }) => SUSPECT.test(to));
  if (suspects.length === 0) return;
  const folder = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), '.npaths-tmp-'));
  try {
    const env = { GIT_INDEX_FILE: join(folder, 'index') };
    const lines = suspects.map(({ mode, object, to }) => `${mode} ${object}\t${to}`);
    await git(workTree, ['update-index', '--no-split-index', '-z', '--index-info'], lines, env);
    const accepted = new Set(await git(workTree, ['ls-files', '-z'], [], env));
    const problems = new Problems();
    for (const { from, to } of suspects.filter((entry) => !accepted.has(entry.to)))
      problems.add(from, `git's index does not take the name ${shown(to)}; choose another, or go without --git`);
    problems.throwIfAny();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs git in a work tree and returns its NUL-delimited output. Paths go in on stdin only, and are never patterns. */
async function git(
  workTree: Path,
  args: readonly string[],
  input: readonly string[] = [],
  env: Record<string, string> = {},
): Promise<string[]> {
  if (!workTree.isWellFormed()) throw pathError(workTree, '--git cannot pass a work tree whose own path is not UTF-8');
  const program = platform.findProgram('git');
  if (program === undefined) throw notFound();
  const { execa } = await import('execa');
  const result = await execa(program, ['--literal-pathspecs', ...args], {
    cwd: workTree,
    env,
    input: toBytes(input.map((record) => `${record}\0`).join('')),
    encoding: 'buffer',
    stripFinalNewline: false,
    maxBuffer: Infinity,
    reject: false,
  });
  if (result.code === 'ENOENT') throw notFound();
  if (result.failed)
    throw new NpathsError(`git ${args[0]} failed: ${fromBytes(result.stderr).trim().split('\n')[0] || result.signal}`);
  return fromBytes(result.stdout).split('\0').slice(0, -1);
}

function notFound(): NpathsError {
  return new NpathsError('--git needs git, which was not found');
}
