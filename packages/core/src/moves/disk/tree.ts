import { chmodSync, readlinkSync, rmdirSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { isMissingError, readNames } from '../../paths/inspect.js';
import { blockingFileSystem, type FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { isCopyNameOf } from './hidden-names.js';

export interface TreeItem {
  /** Empty for the top, and else starting with a slash. */
  readonly suffix: Path;
  readonly stats: BigIntStats;
}

/** A file, or a folder with all that was in it when it was listed, parents first. */
export interface Tree {
  readonly path: Path;
  readonly items: readonly TreeItem[];
}

export interface ListOptions {
  readonly fileSystem?: FileSystem;
  /** The hidden copies of this run are left out. */
  readonly runId?: string;
  readonly beforeReading?: (folder: Path) => void;
}

/** Links are not followed. */
export async function listTree(
  path: Path,
  { fileSystem = blockingFileSystem, runId, beforeReading }: ListOptions = {},
): Promise<Tree> {
  const itemAt = async (suffix: Path): Promise<TreeItem> => ({
    suffix,
    stats: await fileSystem.lstat(forSystem(path + suffix), { bigint: true }),
  });
  const items = [await itemAt('')];
  for (const { suffix, stats } of items) {
    if (!stats.isDirectory()) continue;
    beforeReading?.(path + suffix);
    for (const name of readNames(path + suffix).sort())
      if (runId === undefined || !isCopyNameOf(name, runId)) items.push(await itemAt(`${suffix}/${name}`));
  }
  return { path, items };
}

/** Gives nothing if the path is free. */
export async function listTreeIfExists(path: Path, options: ListOptions = {}): Promise<Tree | undefined> {
  const { fileSystem = blockingFileSystem } = options;
  return (await lstatIfPresent(path, fileSystem)) && listTree(path, options);
}

/** As `statIfExists`, but the request may overlap with others. */
export async function lstatIfPresent(path: Path, fileSystem: FileSystem): Promise<BigIntStats | undefined> {
  try {
    return await fileSystem.lstat(forSystem(path), { bigint: true });
  } catch (error) {
    if (isMissingError(error)) return undefined;
    throw error;
  }
}

/** Only for a tree whose content is whole under another name. */
export async function removeTree(path: Path, fileSystem: FileSystem = blockingFileSystem): Promise<void> {
  const beforeReading = (folder: Path): unknown => tryTo(() => chmodSync(forSystem(folder), 0o700));
  const tree = await listTreeIfExists(path, { fileSystem, beforeReading });
  for (const { suffix, stats } of tree?.items.toReversed() ?? []) {
    if (stats.isDirectory()) rmdirSync(forSystem(path + suffix));
    else await fileSystem.unlink(forSystem(path + suffix));
  }
}

export function linkText(link: Path): Buffer {
  return readlinkSync(forSystem(link), 'buffer');
}

/** The bytes of all the regular files in it. */
export function sizeOf({ items }: Tree): number {
  return items.reduce((sum, { stats }) => sum + (stats.isFile() ? Number(stats.size) : 0), 0);
}
