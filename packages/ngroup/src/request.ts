import type { Invocation } from '@npaths/kit/cli';
import type { Disk, Problems } from '@npaths/core/internal/paths';
import type { Group, Selection } from '@npaths/kit/select';
import type { Template } from '@npaths/kit/template';
import type { Options } from './cli.js';

/** What each way of grouping is given. */
export interface Request extends Invocation<Options> {
  readonly disk: Disk;
  readonly selection: Selection;
  /** That of `--by`. */
  readonly template: Template | undefined;
  /** Whether keys are printed or passed to a command. If not, no file is hashed for one. */
  readonly showsKeys: boolean;
  /** The files that could not be read, which are reported after the results. */
  readonly leftOut: Problems;
}

export interface FileGroup extends Group {
  /** If the members have the same bytes: how many could be deleted without loss, and the size of one. */
  readonly copies?: { readonly count: number; readonly size: number };
}

/** Whether `--min`, `--max` and `--invert` keep a group of this size. With `--against`, `--invert` is about matches. */
export function keepsSize(count: number, { min = 0, max = Infinity, invert, against }: Options): boolean {
  return (count >= min && count <= max) !== Boolean(invert && !against);
}
