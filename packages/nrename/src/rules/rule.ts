import type { Move } from '@npaths/core/internal/moves';
import { pathOf, Problems, type Disk } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';

/** The moves that a rule asks for. They are checked, ordered and applied in the same way for every rule. */
export interface Proposal {
  readonly moves: Move[];
  readonly disk: Disk;
  /** The moves after this many are of files that were not listed. */
  readonly listedCount?: number;
  /** Called if the moves are refused or fail. It gives other moves to try, or throws. */
  readonly revise?: (error: unknown) => Promise<Proposal>;
  /** Called after a run, or a dry run, that went through. */
  readonly finish?: () => void;
}

export type Rule = (entries: Entry[], disk: Disk) => Promise<Proposal>;

/** Maps every entry, and reports all that fail at once. */
export function mapEntries<T>(entries: readonly Entry[], convert: (entry: Entry) => T): T[] {
  const problems = new Problems();
  const results = entries.map((entry) => {
    try {
      return convert(entry);
    } catch (error) {
      problems.addError(pathOf(entry), error);
      return undefined;
    }
  });
  problems.throwIfAny();
  return results as T[];
}
