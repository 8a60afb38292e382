import type { Path } from '../../paths/bytes.js';
import type { Header } from './format.js';
import { hasBegun } from './lock.js';
import { allRuns, isReadable, readHeader, type RunState } from './store.js';

export interface PastRun {
  readonly header: Header;
  readonly state: RunState;
}

/** Newest first. */
export function readHistory(): { runs: PastRun[]; unreadableCount: number } {
  const runs: PastRun[] = [];
  let unreadableCount = 0;
  for (const file of allRuns()) {
    const header = readHeader(file);
    if (header !== undefined && hasBegun(file)) runs.push({ header, state: file.state });
    else if (!isReadable(file)) unreadableCount++;
  }
  return { runs, unreadableCount };
}

export function wasStartedIn(header: Header | undefined, folder: Path): boolean {
  return header?.cwd === folder || header?.finalCwd === folder;
}
