import { isSurelySameFile, mayBeSameCopy, plural } from '@npaths/core/internal';
import { groupByTemplate, type Group } from '@npaths/kit/select';
import type { Entry, Template } from '@npaths/kit/template';
import type { Request } from '../command/config.js';
import { statFiles, type ListedFile } from '../files/listed-file.js';
import { mergeNames } from '../files/same-file.js';

/** `--by`. */
export async function groupByKey(entries: Entry[], template: Template, request: Request): Promise<Group[]> {
  if (!template.readsContent) return groupEntries(entries, template, request);
  // By a key that reads content, a link would pass as a copy of its own file.
  const files = (await statFiles(entries)).filter(({ kind }) => kind !== 'link');
  const distinct = mergeNames([files], isSurelySameFile).flat();
  const sets = mergeNames(await assignKeys(distinct, template, request), mayBeSameCopy);
  const linkCount = entries.length - sets.flat().length;
  if (linkCount > 0)
    request.reporter.note(`passed over ${plural(linkCount, 'link')}, as a link is no copy of its file`);
  return sets.map((set) => ({ key: set[0]!.key!, members: set.map(({ entry }) => entry) }));
}

/** Sets `key` on files that are in sort order, and returns the files of each key. */
export async function assignKeys(
  files: readonly ListedFile[],
  template: Template,
  request: Request,
): Promise<ListedFile[][]> {
  const fileOf = new Map(files.map((file) => [file.entry, file]));
  const groups = await groupEntries([...fileOf.keys()], template, request);
  return groups.map(({ key, members }) => members.map((member) => Object.assign(fileOf.get(member)!, { key })));
}

async function groupEntries(entries: Entry[], template: Template, { options }: Request): Promise<Group[]> {
  await template.load(entries);
  return groupByTemplate(entries, template, options);
}
