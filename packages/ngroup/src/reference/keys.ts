import { mayBeSameCopy, NpathsError } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { contextOf, groupsOf, type Template } from '@npaths/kit/template';
import { isAppleDouble } from '../files/false-copies.js';
import type { ListedFile } from '../files/listed-file.js';

/** Sets `key`, and returns the files that have one. A name that does not fit the template is just no match. */
export async function keyReferenceFiles(files: readonly ListedFile[], template: Template): Promise<ListedFile[]> {
  const pattern = patternUsedBy(template);
  const fitting = pattern ? files.filter(({ entry }) => pattern.test(entry.name)) : files;
  await template.load(fitting.map(({ entry }) => entry));
  for (const file of fitting) {
    try {
      file.key = template.text(contextOf(file.entry));
    } catch (error) {
      if (!(error instanceof NpathsError) || error.code !== 'NPATHS_INVALID') throw error;
    }
  }
  return fitting.filter(({ key }) => key !== undefined);
}

/**
 * For each file that has one, another file with the same key.
 * An AppleDouble file, a broken link, or one to the file itself, is none.
 */
export function matchByKey(
  files: readonly ListedFile[],
  candidates: readonly ListedFile[],
): Map<ListedFile, ListedFile> {
  const byKey = groupBy(candidates, ({ key }) => key);
  const matches = new Map<ListedFile, ListedFile>();
  for (const file of files) {
    const match = byKey.get(file.key)?.find(({ entry, kind, target }) => {
      if (isAppleDouble(entry) && !isAppleDouble(file.entry)) return false;
      return kind !== 'link' || (target !== undefined && !mayBeSameCopy(target, file.target ?? file));
    });
    if (match) matches.set(file, match);
  }
  return matches;
}

/** The regex of `--match`, if the template uses one of its groups. */
function patternUsedBy(template: Template): RegExp | undefined {
  const { match } = template.scope;
  if (match === undefined) return undefined;
  const { count, names } = groupsOf(match);
  const numbers = Array.from({ length: count + 1 }, (_, index) => String(index));
  return [...numbers, ...names].some((name) => template.uses(name)) ? match : undefined;
}
