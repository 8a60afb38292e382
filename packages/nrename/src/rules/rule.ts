import type { Move } from '@npaths/core/internal/moves';
import { pathOf, Problems, type Disk } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/core/internal/template';

/** What a rule wants. Checks, cycles, the dry run and undo are the same for all. */
export interface Proposal {
  readonly moves: Move[];
  readonly disk: Disk;
  /** The moves after this many are of files that were not listed. */
  readonly listedCount?: number;
  /** Called at the end, with the error if there was one. It may return a better error. */
  readonly settle?: (error?: unknown) => Error | undefined;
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
