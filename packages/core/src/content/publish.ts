import { mkdirSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { moveNoReplace, publishNoReplace } from '../moves/disk/no-replace.js';
import { forSystem, type Path } from '../paths/bytes.js';
import type { Located } from '../paths/disk.js';
import { onPath, shown } from '../paths/errors.js';
import type { Folder } from '../paths/folder.js';
import { pathOf } from '../paths/name.js';
import { leadsToFolder } from '../paths/walk.js';
import { syncFolder, tryTo } from '../system/io.js';
import { randomText } from '../system/random.js';
import type { Watcher } from '../system/watcher.js';
import type { StagedFile, Staging } from './staging.js';

export interface Publication {
  readonly files: readonly StagedFile[];
  /** One for each file. */
  readonly targets: readonly Located[];
  /** The targets that are taken, and may be replaced. */
  readonly replaced: readonly Located[];
}

/** The one piece of code that gives new files their names: all of them, on the disk, or none. */
export async function publish(
  staging: Staging,
  { files, targets, replaced }: Publication,
  watcher: Watcher,
): Promise<void> {
  await staging.seal(files, () => watcher.tick(1, 1));
  await watcher.confirm();
  const changed = new Set<Folder>();
  const madeFolders: Path[] = [];
  const setAside: { path: Path; hidden: Path }[] = [];
  let publishedCount = 0;
  try {
    // A single file is replaced in one step, so that its name is never missing. There is nothing to take back then.
    if (files.length === 1 && replaced.length === 1) return replaceAtomically(staging.pathOf(files[0]!), targets[0]!);
    for (const { folder } of targets) makeFolder(folder, changed, madeFolders);
    for (const target of replaced) {
      const path = pathOf(target);
      const hidden = `${target.folder.prefix}.npaths-replaced-${randomText(12)}`;
      onPath(path, () => moveNoReplace(path, hidden));
      setAside.push({ path, hidden });
    }
    for (const target of targets) {
      onPath(pathOf(target), () => publishNoReplace(staging.pathOf(files[publishedCount]!), pathOf(target)));
      await watcher.tick(++publishedCount, targets.length);
    }
    for (const folder of changed) onPath(folder.path, () => syncFolder(folder.prefix));
  } catch (error) {
    for (const target of targets.slice(0, publishedCount)) tryTo(() => unlinkSync(forSystem(pathOf(target))));
    for (const { path, hidden } of setAside) {
      if (!tryTo(() => moveNoReplace(hidden, path)))
        watcher.warn(`${shown(path)}: its old content is in ${shown(hidden)}`);
    }
    for (const folder of madeFolders.reverse()) tryTo(() => rmdirSync(forSystem(folder)));
    throw error;
  }
  for (const { hidden } of setAside) {
    if (!tryTo(() => unlinkSync(forSystem(hidden))))
      watcher.warn(`${shown(hidden)}: this replaced file could not be removed`);
  }
}

function replaceAtomically(hidden: Path, target: Located): void {
  onPath(pathOf(target), () => {
    renameSync(forSystem(hidden), forSystem(pathOf(target)));
    syncFolder(target.folder.prefix);
  });
}

function makeFolder(folder: Folder, changed: Set<Folder>, made: Path[]): void {
  if (changed.has(folder)) return;
  changed.add(folder);
  if (folder.state === 'present') return;
  makeFolder(folder.parent!, changed, made);
  const path = folder.prefix.slice(0, -1);
  onPath(path, () => {
    try {
      mkdirSync(forSystem(path));
      made.push(path);
    } catch (error) {
      if (!leadsToFolder(path)) throw error;
    }
  });
}
