import { accessSync, constants } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { causeOf, shown } from '../../paths/errors.js';
import { lstatIfExists } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import { syncFolder, tryTo } from '../../system/io.js';
import { randomText } from '../../system/random.js';
import { copyTree } from './copy.js';
import { HalfMovedError, moveNoReplace } from './no-replace.js';
import { listTree, removeTree, type TreeItem } from './tree.js';

export interface Crossing {
  readonly runId: string;
  /** Called when the copy is whole and about to get its name. */
  beforePublishing(): void;
  tick(share: number): Promise<void>;
  warn(message: string): void;
}

/** Copies, syncs, publishes and only then removes. Under its two real names the file is always whole or absent. */
export async function moveAcrossDevices(from: Path, to: Path, crossing: Crossing): Promise<void> {
  const items = listTree(from);
  checkRemovable(from, items);
  const copy = scrapName(to, crossing.runId);
  const leftover = scrapName(from, crossing.runId);
  try {
    await copyTree(from, copy, items, (share) => crossing.tick(share));
    crossing.beforePublishing();
    moveNoReplace(copy, to);
  } catch (error) {
    discard(copy, crossing);
    throw error;
  }
  try {
    syncFolder(splitPath(to).dir);
    checkUnchanged(from, items);
    moveNoReplace(from, leftover);
  } catch (error) {
    // If the source has gone meanwhile, the copy is all there is.
    if (lstatIfExists(from) === undefined) return;
    if (error instanceof HalfMovedError || !tryTo(() => moveNoReplace(to, copy)))
      throw new HalfMovedError(causeOf(error));
    discard(copy, crossing);
    throw error;
  }
  discard(leftover, crossing);
}

/** A hidden name beside `path`, for something whose content is whole elsewhere. */
export function scrapName(path: Path, runId: string): Path {
  return splitPath(path).dir + scrapPrefix(runId) + randomText(6);
}

export function scrapPrefix(runId: string): string {
  return `.npaths-${runId}-scrap-`;
}

function discard(scrap: Path, crossing: Crossing): void {
  if (tryTo(() => removeTree(scrap)) || tryTo(() => removeTree(scrap))) return;
  crossing.warn(`${shown(scrap)}: this spare copy could not be removed; it is safe to delete`);
}

function checkRemovable(top: Path, items: readonly TreeItem[]): void {
  for (const { suffix, stats } of items) {
    if (!stats.isDirectory()) continue;
    if (stats.dev !== items[0]!.stats.dev)
      throw new Error(`${shown(top + suffix)} is another filesystem, mounted inside it`);
    if (stats.uid !== process.geteuid?.()) accessSync(forSystem(top + suffix), constants.W_OK);
  }
}

function checkUnchanged(top: Path, items: readonly TreeItem[]): void {
  for (const { suffix, stats } of items) {
    const now = lstatIfExists(top + suffix);
    if (now?.size !== stats.size || now.mtimeMs !== stats.mtimeMs || now.ctimeMs !== stats.ctimeMs) {
      throw new Error(`${shown(top + suffix)} changed while it was being copied`);
    }
  }
}
