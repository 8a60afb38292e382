import type { Path } from '../paths/bytes.js';
import { onPath, pathError } from '../paths/errors.js';
import { compileExclusions } from '../paths/glob.js';
import { leadsToFolder, readNames, statIfExists } from '../paths/inspect.js';
import { pathRules } from '../paths/rules.js';
import { isHidden } from './walk.js';

const WILDCARD = /[*?]/;

/**
 * Expands `*` and `?` where the shell does not. No name on Windows has either, so there is nothing to escape, and
 * brackets stand for themselves. Case is ignored. A hidden file matches only with `hidden`, or a pattern that starts
 * with a dot.
 */
export function expandWildcards(pattern: Path, hidden: boolean = false): Path[] {
  const root = pathRules.rootOf(pattern);
  const parts = pattern.slice(root.length).split('/');
  if (!parts.some((part) => WILDCARD.test(part))) return [pattern];
  let paths = [root];
  for (const [index, part] of parts.entries()) {
    paths = paths.flatMap((dir) => (WILDCARD.test(part) ? matchesIn(dir, part, hidden) : dir + part));
    if (index < parts.length - 1) paths = paths.filter(leadsToFolder).map((folder) => `${folder}/`);
    else if (!WILDCARD.test(part)) paths = paths.filter((path) => statIfExists(path));
  }
  if (paths.length === 0) throw pathError(pattern, 'no file matches', { code: 'NPATHS_NOT_FOUND' });
  return paths;
}

function matchesIn(dir: Path, part: Path, hidden: boolean): Path[] {
  // As in cmd.exe, `*.*` also matches a name without a dot.
  const matches = compileExclusions([part === '*.*' ? '*' : part.replace(/[[{]/g, '[$&]')], true);
  return onPath(dir || '.', () => readNames(dir || '.'))
    .filter((name) => matches(name) && (hidden || part.startsWith('.') || !isHidden(dir, name)))
    .map((name) => dir + name);
}
