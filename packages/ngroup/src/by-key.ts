import { plural, type Path } from '@npaths/core/internal/paths';
import { distinctEntries, groupByTemplate, type Group } from '@npaths/kit/select';
import { jobsForEntries, type Entry, type Template } from '@npaths/kit/template';
import { distinctFiles } from './files/file-index.js';
import { statFiles, type ListedFile } from './files/listed-file.js';
import type { Request } from './request.js';

/** `--by`. */
export async function groupByKey(paths: readonly Path[], template: Template, request: Request): Promise<Group[]> {
  const chosen = await request.selection.choose(distinctEntries(paths, request.disk));
  const entries = template.readsContent ? await withoutOtherNames(chosen, request) : chosen;
  await template.load(entries);
  return groupByTemplate(entries, template, request.options);
}

/** Sets `key` on files that are in sort order. */
export async function assignKeys(files: readonly ListedFile[], template: Template, request: Request): Promise<void> {
  const byEntry = new Map(files.map((file) => [file.entry, file]));
  const entries = [...byEntry.keys()];
  await template.load(entries);
  for (const { key, members } of groupByTemplate(entries, template, request.options))
    for (const member of members) byEntry.get(member)!.key = key;
}

/** By a key that reads content, a link would pass as a copy of its own file. */
async function withoutOtherNames(entries: Entry[], { reporter }: Request): Promise<Entry[]> {
  const listed = await statFiles(entries, jobsForEntries(entries));
  const files = distinctFiles(listed.filter(({ kind }) => kind !== 'link'));
  const passedOver = listed.length - files.length;
  if (passedOver > 0) reporter.note(`passed over ${plural(passedOver, 'link')}, as a link is no copy of its file`);
  return files.map(({ entry }) => entry);
}
