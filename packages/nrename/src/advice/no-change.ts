import { leadsToFolder, shown, type Path } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';

interface Run {
  readonly operands: readonly Path[];
  readonly listed: readonly Entry[];
  readonly selected: readonly Entry[];
  /** Whether the rule has a substitution. */
  readonly substitutes: boolean;
}

// A slip shows in the first few operands, and each costs a look-up.
const EXAMINED_OPERANDS = 20;

/** Says that no name changes, with the likely reason. An empty list is no surprise, and gets no note. */
export function noteNoChange(
  { options, reporter }: RenameInvocation,
  { operands, listed, selected, substitutes }: Run,
): void {
  const folder =
    options.recursive || options.edit ? undefined : operands.slice(0, EXAMINED_OPERANDS).find(leadsToFolder);
  if (folder === undefined && listed.length === 0) return;
  const reasons = [
    listed.length > 0 && selected.length === 0 && 'no path passed --match or --where',
    selected.length > 0 &&
      substitutes &&
      'a rule sees only the name, not its folders, and case matters without the flag i',
    folder !== undefined && `${shown(folder)} is a folder; to rename the files in it, add -R (--recursive)`,
  ].filter(Boolean);
  reporter.note(`no name changed${reasons.length > 0 ? ': ' : ''}${reasons.join('\n  ')}`);
}
