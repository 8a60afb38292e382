import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  allRuns,
  joinPath,
  journalFolder,
  makeJournalFolders,
  readFolders,
  readRun,
  selfAndAncestors,
  splitPath,
  touchedPaths,
  tracePaths,
  tryTo,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import { prefixLength, type PrefixForm } from './shape.js';

interface Trail {
  readonly entry: Entry;
  /** Where the file was, at the point of the history that has been reached. */
  readonly path: Path;
}

const formsFile = (): Path => join(journalFolder(), 'prefix-forms');

/**
 * For each file whose prefix this command wrote, how long that prefix is. Files are followed back through the
 * journal, so a prefix is still known after nrename has moved the file or its folder.
 */
export function writtenPrefixLengths(entries: readonly Entry[]): Map<Entry, number> {
  const forms = readForms();
  // Most names fit no prefix that was ever written, and for those the history is not read.
  let trails: Trail[] = entries
    .filter(({ name }) => forms.some((form) => prefixLength(name, form) > 0))
    .map((entry) => ({ entry, path: joinPath(entry.folder.path, entry.name) }));
  const lengths = new Map<Entry, number>();
  let folders = foldersAbove(trails);
  for (const file of trails.length > 0 ? allRuns() : []) {
    if (trails.length === 0) break;
    const run =
      file.state === 'done' && readFolders(file)?.some((folder) => folders.has(folder)) ? readRun(file) : undefined;
    if (run === undefined) continue;
    const form = run.header.details.prefix;
    const origins = tracePaths(
      trails.map(({ path }) => path),
      run.stages,
      'backward',
    );
    const touched = new Set(touchedPaths(run.stages));
    trails = trails.flatMap(({ entry, path }, index) => {
      const origin = origins[index]!;
      // If the run moved something away from this name, the file here now came later.
      if (origin === path) return touched.has(path) ? [] : [{ entry, path }];
      if (form === undefined) return [{ entry, path: origin }];
      const { name } = splitPath(path);
      const prefix = name.slice(0, prefixLength(name, form));
      if (!entry.name.startsWith(prefix) || entry.name === prefix) return [{ entry, path: origin }];
      lengths.set(entry, prefix.length);
      return [];
    });
    folders = foldersAbove(trails);
  }
  return lengths;
}

export function rememberShape({ length, separator }: PrefixForm): void {
  if (readForms().some((form) => form.length === length && form.separator === separator)) return;
  makeJournalFolders();
  // If this fails, so will the journal, with a better message.
  tryTo(() => appendFileSync(formsFile(), `\n${JSON.stringify({ length, separator })}`, { mode: 0o600, flush: true }));
}

function readForms(): PrefixForm[] {
  const forms: PrefixForm[] = [];
  tryTo(() => {
    for (const line of readFileSync(formsFile(), 'utf8').split('\n'))
      if (line) tryTo(() => forms.push(JSON.parse(line) as PrefixForm));
  });
  return forms;
}

function foldersAbove(trails: readonly Trail[]): Set<Path> {
  const parents = new Set(trails.map(({ path }) => path.slice(0, path.lastIndexOf('/'))));
  return new Set(['/', ...[...parents].flatMap(selfAndAncestors)]);
}
