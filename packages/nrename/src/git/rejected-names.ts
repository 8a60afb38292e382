import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Problems, shown, type Path } from '@npaths/core/internal/paths';
import type { IndexMove } from './index-edit.js';
import { git } from './run.js';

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
