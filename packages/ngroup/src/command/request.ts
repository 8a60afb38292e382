import type { Invocation } from '@npaths/kit/cli';
import type { Disk, Problems } from '@npaths/core/internal/paths';
import type { Group } from '@npaths/kit/select';
import type { Options } from '../cli.js';
import type { Config } from './config.js';

/** What each way of grouping is given. */
export interface Request extends Invocation<Options>, Config {
  readonly disk: Disk;
  /** The files that could not be read, which are reported after the results. */
  readonly leftOut: Problems;
}

export interface FileGroup extends Group {
  /** If the members have the same bytes: how many could be deleted without loss, and the size of one. */
  readonly copies?: { readonly count: number; readonly size: number };
}
