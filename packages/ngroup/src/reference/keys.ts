import { groupBy, isAppleDouble, mayBeSameCopy, NpathsError } from '@npaths/core/internal';
import { Selection } from '@npaths/kit/select';
import { contextOf, groupsOf, type Template } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { ListedFile } from '../files/listed-file.js';

/** Sets `key`, and returns the files that have one. A file that does not fit the template is just no match. */
export async function keyReferenceFiles(
  files: readonly ListedFile[],
  template: Template,
  options: Options,
): Promise<ListedFile[]> {
  // The regexes apply to the reference only where the key needs their groups.
  const selection = new Selection({
    match: usesGroupOf(template.scope.match, template) ? options.match : undefined,
    grep: template.scope.greps.some((regex) => usesGroupOf(regex, template)) ? options.grep : undefined,
    'ignore-case': options['ignore-case'],
    encoding: options.encoding,
  });
  const matching = new Set(await selection.keep(files.map(({ entry }) => entry)));
  const fitting = files.filter(({ entry }) => matching.has(entry));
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
  const byKey = groupBy(candidates, ({ key }) => key?.normalize());
  const matches = new Map<ListedFile, ListedFile>();
  for (const file of files) {
    const match = byKey.get(file.key?.normalize())?.find(({ entry, kind, target }) => {
      if (isAppleDouble(entry) && !isAppleDouble(file.entry)) return false;
      return kind !== 'link' || (target !== undefined && !mayBeSameCopy(target, file.target ?? file));
    });
    if (match) matches.set(file, match);
  }
  return matches;
}

function usesGroupOf(regex: RegExp | undefined, template: Template): boolean {
  if (regex === undefined) return false;
  const { count, names } = groupsOf(regex);
  const numbers = Array.from({ length: count + 1 }, (_, index) => String(index));
  return [...numbers, ...names].some((name) => template.uses(name));
}
