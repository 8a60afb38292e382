import {
  leadsToFolder,
  shown,
  withoutTrailingSlash,
  type Disk,
  type Folder,
  type Path,
} from '@npaths/core/internal/paths';
import { tryTo } from '@npaths/core/internal/system';
import { contextOf, type Entry } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';
import type { Substitution } from '../substitution/substitution.js';

interface Run {
  readonly operands: readonly Path[];
  readonly listed: readonly Entry[];
  readonly selected: readonly Entry[];
  readonly substitutions: readonly Substitution[];
  readonly match: RegExp | undefined;
  readonly disk: Disk;
}

// A slip shows in the first few operands, and each costs a look-up.
const EXAMINED_OPERANDS = 20;

/** Says that no name changes, with the likely reason. An empty list is no surprise, and gets no note. */
export function noteNoChange({ options, reporter }: RenameInvocation, run: Run): void {
  const { operands, listed, selected, substitutions } = run;
  const subfolder = options.recursive && !options.dirs && !options.type ? findMatchingSubfolder(run) : undefined;
  if (subfolder !== undefined)
    return reporter.note(
      `no name changed: only folders match, such as ${shown(subfolder)}; with -R, --dirs renames folders too`,
    );
  const folder =
    options.recursive || options.edit ? undefined : operands.slice(0, EXAMINED_OPERANDS).find(leadsToFolder);
  if (folder === undefined && listed.length === 0) return;
  const reasons = [
    listed.length > 0 && selected.length === 0 && 'no path passed --match, --where or --grep',
    selected.length > 0 &&
      substitutions.length > 0 &&
      'a rule sees only the name, not its folders, and case matters without the flag i',
    folder !== undefined && `${shown(folder)} is a folder; to rename the files in it, add -R (--recursive)`,
  ].filter(Boolean);
  reporter.note(`no name changed${reasons.length > 0 ? ': ' : ''}${reasons.join('\n  ')}`);
}

/** Looks among the folders that the search went through. */
function findMatchingSubfolder({ operands, listed, selected, substitutions, match, disk }: Run): Path | undefined {
  if (substitutions.length === 0 && (match === undefined || selected.length > 0)) return undefined;
  const matches = (entry: Entry): boolean => {
    if (match?.test(entry.name) === false) return false;
    let changes = substitutions.length === 0;
    tryTo(() => (changes ||= substitutions.some((rule) => rule.apply(entry.name, contextOf(entry)) !== entry.name)));
    return changes;
  };
  const tops = operands.length > 0 ? operands : new Set(listed.flatMap(({ top }) => top ?? []));
  const pending = new Set<Folder>(Array.from(tops, (top) => disk.folderAt(top)));
  for (const folder of pending) {
    for (const child of folder.children.values()) {
      if (child.state !== 'present' || child.parent !== folder) continue;
      if (matches({ dir: folder.prefix, name: child.name, folder })) return withoutTrailingSlash(child.prefix);
      pending.add(child);
    }
  }
  return undefined;
}
