import type { Path } from '../../paths/bytes.js';

// docs/safety.md tells users what each of these holds.

const PARKED = '.npaths-keep-';

/** For a file that waits while its name is given to another. It is that file's only copy. */
export function parkingPrefix(tag: string): string {
  return `${PARKED}${tag}-`;
}

/** Format 1 parked files under `.npaths-TAG-N`. */
export function isParkedName(name: Path): boolean {
  return /^\.npaths-(?:keep-)?[0-9a-z]{8}-\d+$/.test(name);
}

/** For a copy that is being made or taken back. */
export function temporaryName(runId: string, tag: string, step: number): Path {
  return `.npaths-tmp-${runId}-${tag}-${step}`;
}

/** For a source whose copy on another device has its name. A rollback gives it its own name back. */
export function setAsideName(runId: string, tag: string, step: number): Path {
  return `.npaths-moved-${runId}-${tag}-${step}`;
}

/** Format 1 named these `.npaths-ID-scrap-*`. */
export function isTemporaryName(name: Path, runId: string): boolean {
  return name.startsWith(`.npaths-tmp-${runId}-`) || name.startsWith(`.npaths-${runId}-scrap-`);
}

/** Those of format 1 do not tell their step. */
export function stepOfTemporaryName(name: Path): number | undefined {
  const digits = /^\.npaths-tmp-.+-(\d+)$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether this run made the name for a copy or for the source of one. No copy of a folder takes those along. */
export function isCopyNameOf(name: Path, runId: string): boolean {
  return isTemporaryName(name, runId) || name.startsWith(`.npaths-moved-${runId}-`);
}
