import type { FileBlocks } from '@npaths/content';
import type { Path } from '@npaths/core/internal/paths';

/** Where merged bytes go. */
export interface Sink {
  /** The bytes need to be valid only during the call. */
  write(bytes: Buffer): void;
  /** Has the kernel copy what it can of the rest of the file. */
  copyFrom(file: FileBlocks): Promise<unknown>;
  /** Does the slow work that writes have left, such as compression. Call it after each block. */
  catchUp?(): Promise<void>;
  /** Whether the reader has gone, so that there is no point in going on. */
  isClosed(): boolean;
  /** Called before a wait for more input. */
  flush?(): void;
  /** Where temporary data should go, if not to the system's folder for it. */
  readonly scratchFolder?: Path;
}

/** The work that is left once the members of a group have been checked. */
export type Merge = (sink: Sink) => Promise<void>;
