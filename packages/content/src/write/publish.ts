import { mkdirSync, rmdirSync, unlinkSync } from 'node:fs';
import {
  BatchSync,
  blockingFileSystem,
  errorCode,
  failOn,
  forSystem,
  leadsToFolder,
  mayBeSameFile,
  onPath,
  pathError,
  pathOf,
  randomText,
  renameNoReplace,
  renameToFreeName,
  shown,
  statIfExists,
  syncFolders,
  tryTo,
  withPath,
  type Folder,
  type Located,
  type Path,
  type Watcher,
} from '@npaths/core/internal';
import type { HiddenFile } from './hidden-file.js';
import { inherit, OWNER_READ_WRITE, permissionsOf, restrictOwner, type Permissions } from './permissions.js';
import type { StagedFile, Staging } from './staging.js';

export interface Publication {
  readonly files: readonly StagedFile[];
  /** One for each file. */
  readonly targets: readonly Located[];
  /** The targets that are taken, and may be replaced. */
  readonly replaced: readonly Located[];
  /** Runs last before the files get their names, and may still refuse. */
  checkSources(): Promise<void>;
}

/** What has been done so far, for a rollback. */
interface Progress {
  readonly madeFolders: Path[];
  readonly setAside: { path: Path; hidden: Path }[];
  readonly published: Located[];
}

// Not safe to delete, so it does not start as the disposable names do.
const REPLACED_PREFIX = '.npaths-replaced-';

/** The one piece of code that gives new files their names: all of them, on the disk, or none. */
export async function publish(staging: Staging, publication: Publication, watcher: Watcher): Promise<void> {
  const { targets, replaced } = publication;
  const files = await staging.finish(publication.files);
  await seal(staging, publication, watcher);
  await publication.checkSources();
  await watcher.confirm();
  // A single file is replaced in one step, so that its name is never missing. There is nothing to take back then.
  if (files.length === 1 && replaced.length === 1) return replaceAtomically(files[0]!, targets[0]!);
  const { fileSystem } = staging.writer;
  const changed = new Set<Folder>();
  const progress: Progress = { madeFolders: [], setAside: [], published: [] };
  try {
    for (const { folder } of targets) makeFolder(folder, changed, progress.madeFolders);
    await fileSystem.forEach(replaced, async (target) => {
      const path = pathOf(target);
      const hidden = `${target.folder.prefix}${REPLACED_PREFIX}${randomText(12)}`;
      await renameNoReplace(path, hidden, { fileSystem }).catch(failOn(path));
      progress.setAside.push({ path, hidden });
    });
    await fileSystem.forEach(targets, async (target, index) => {
      const file = files[index]!;
      await renameNoReplace(file.path, pathOf(target), { fileSystem, prefersLink: true }).catch((error: unknown) =>
        Promise.reject(explain(error, pathOf(target), progress.published)),
      );
      file.exists = false;
      await watcher.tick(progress.published.push(target), targets.length);
    });
    await syncFolders(
      [...changed].map(({ prefix }) => prefix),
      fileSystem,
    );
  } catch (error) {
    await rollBack(progress, watcher);
    throw error;
  }
  await fileSystem.forEach(progress.setAside, ({ hidden }) =>
    fileSystem
      .unlink(forSystem(hidden))
      .catch(() => watcher.warn(`${shown(hidden)}: this replaced file could not be removed`)),
  );
}

/** Gives the hidden files their final permissions, and puts them on the disk. */
async function seal(staging: Staging, { files, targets, replaced }: Publication, watcher: Watcher): Promise<void> {
  const { writer } = staging;
  const fs = writer.fileSystem;
  const taken = new Set(replaced);
  const heirs = new Map<HiddenFile, { old: Permissions; sources: Permissions }>();
  for (const [index, { hidden, permissions }] of files.entries()) {
    const target = targets[index]!;
    const stats = taken.has(target) ? statIfExists(pathOf(target), { followsLinks: true }) : undefined;
    if (stats) heirs.set(hidden, { old: permissionsOf(stats), sources: permissions });
  }
  const sync = new BatchSync(fs, files.length);
  const isReadOnly = ({ mode }: HiddenFile): boolean => (OWNER_READ_WRITE & ~mode) !== 0;
  await writer.store(
    files.map(({ hidden }) => hidden),
    watcher,
    (file) => sync.syncsEach(file.folder.prefix) || heirs.has(file) || isReadOnly(file),
    async (file, fd) => {
      const heir = heirs.get(file);
      if (heir) await inherit(fs, fd, heir.old, heir.sources);
      else if (isReadOnly(file)) await restrictOwner(fs, fd, file.mode);
      await sync.add(file.folder.prefix, fd);
    },
  );
  sync.finish();
}

/** The name is not free, but may be taken. */
async function replaceAtomically(file: HiddenFile, target: Located): Promise<void> {
  const path = pathOf(target);
  await renameToFreeName(file.path, path).catch(failOn(path));
  file.exists = false;
  await syncFolders([target.folder.prefix], blockingFileSystem);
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

/** A volume may take two names for one by rules that only show once one of them exists. */
function explain(error: unknown, path: Path, published: readonly Located[]): Error {
  const stats = errorCode(error) === 'EEXIST' ? statIfExists(path) : undefined;
  const isAlias = (other: Path): boolean => {
    const otherStats = statIfExists(other);
    return otherStats !== undefined && mayBeSameFile({ path, stats: stats! }, { path: other, stats: otherStats });
  };
  const alias = stats && published.map(pathOf).find(isAlias);
  if (alias === undefined) return withPath(path, error);
  return pathError(path, `this volume takes it and ${shown(alias)} for one name; put {n} in --to`);
}

async function rollBack({ madeFolders, setAside, published }: Progress, watcher: Watcher): Promise<void> {
  for (const target of published) tryTo(() => unlinkSync(forSystem(pathOf(target))));
  for (const { path, hidden } of setAside) {
    await renameNoReplace(hidden, path).catch(() =>
      watcher.warn(`${shown(path)}: its old content is in ${shown(hidden)}`),
    );
  }
  for (const folder of madeFolders.reverse()) tryTo(() => rmdirSync(forSystem(folder)));
}
