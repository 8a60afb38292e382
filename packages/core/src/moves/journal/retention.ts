import { readFileSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { tryOr } from '../../paths/errors.js';
import { tryTo } from '../../system/io.js';
import { randomText } from '../../system/random.js';
import { closedRuns, isReadable, journalFolder } from './store.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const KEPT_DAYS = 30;
const KEPT_RUNS = 100;
const TIME_DIGITS = 9;

export function createRunId(time: number): string {
  return time.toString(36).padStart(TIME_DIGITS, '0') + randomText(3);
}

/** An ID that sorts after all earlier ones, even if the clock was set back. The day's first run also prunes. */
export function nextRunId(now: number): string {
  const stamp = `${journalFolder()}/latest`;
  const latest = tryOr(() => Number(readFileSync(stamp, 'utf8')) || 0, 0);
  if (Math.floor(latest / DAY_MS) !== Math.floor(now / DAY_MS)) tryTo(() => prune(now));
  const time = Math.max(now, latest + 1);
  // Overwritten in place: ext4 flushes a file that is truncated and written again.
  const text = String(time);
  if (!tryTo(() => writeFileSync(stamp, text, { flag: 'r+' })))
    tryTo(() => writeFileSync(stamp, text, { mode: 0o600 }));
  return createRunId(time);
}

/** A run is as old as its last change, since it may have been resumed or undone long after its start. */
function prune(now: number): void {
  const runs = closedRuns().map((file) => ({ file, changed: statSync(file.path).mtimeMs }));
  for (const { file, changed } of runs.sort((one, other) => one.changed - other.changed).slice(0, -KEPT_RUNS))
    if (isReadable(file) && now - changed > KEPT_DAYS * DAY_MS) unlinkSync(file.path);
}
