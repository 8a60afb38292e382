import type { Records } from '@npaths/content';

export type Scanner = Records['scanner'];

/** Blocks, and a scanner that finds where their records end: lines, CSV rows, groups of lines or sections. */
export interface RecordStream {
  readonly scanner: Scanner;
  /** All of a block must pass through `scanner` before the next is asked for. */
  nextBlock(): Promise<Buffer | undefined>;
}
