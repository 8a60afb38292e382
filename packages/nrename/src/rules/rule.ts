import type { Move } from '@npaths/core/moves/plan/move.js';
import type { Disk } from '@npaths/core/paths/disk.js';
import { Problems } from '@npaths/core/paths/failure.js';
import { pathOf } from '@npaths/core/paths/name.js';
import type { Entry } from '@npaths/core/template/context.js';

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
