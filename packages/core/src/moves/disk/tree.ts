import { chmodSync, rmdirSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { isMissingError, readNames } from '../../paths/inspect.js';
import { APPLE_DOUBLE_PREFIX, isAppleDouble, splitPath } from '../../paths/name.js';
import { platform } from '../../platform/index.js';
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

/**
 * The `._name` of each item that has one, if the system makes and rewrites such files at one of these places, as macOS
 * does on FAT. They hold attributes, so they are copied with their items and, like all attributes, are not compared.
 */
export function attributeFiles({ items }: Tree, ...places: Path[]): Map<TreeItem, TreeItem> {
  const files = items.filter(({ suffix, stats }) => stats.isFile() && isAppleDouble(splitPath(suffix)));
  if (files.length === 0 || !places.some((place) => platform.volumeAt(place).movesAppleDouble)) return new Map();
  const bySuffix = new Map(files.map((file) => [file.suffix, file]));
  return new Map(
    items.flatMap((item) => {
      const { dir, name } = splitPath(item.suffix);
      const file = bySuffix.get(dir + APPLE_DOUBLE_PREFIX + name);
      // A link of either kind is made anew, without attributes of its own.
      return file && (item.stats.isDirectory() || (item.stats.isFile() && item.stats.nlink <= 1n))
        ? [[item, file]]
        : [];
    }),
  );
}

/** The items that count when this tree is compared with the one at `other`. */
export function comparedItems(tree: Tree, other: Path): readonly TreeItem[] {
  const passedOver = new Set(attributeFiles(tree, tree.path, other).values());
  return tree.items.filter((item) => !passedOver.has(item));
}

/** Only for a tree whose content is whole under another name. */
export async function removeTree(path: Path, fileSystem: FileSystem = blockingFileSystem): Promise<void> {
  const beforeReading = (folder: Path): unknown => tryTo(() => chmodSync(forSystem(folder), 0o700));
  const tree = await listTreeIfExists(path, { fileSystem, beforeReading });
  for (const { suffix, stats } of tree?.items.toReversed() ?? []) {
    if (stats.isDirectory()) rmdirSync(forSystem(path + suffix));
    else await fileSystem.unlink(forSystem(path + suffix)).catch(ignoreIfGone);
  }
}

/** macOS may have removed a `._name` together with `name`. */
function ignoreIfGone(error: unknown): void {
  if (errorCode(error) !== 'ENOENT') throw error;
}

/** The bytes of all the regular files in it. */
export function sizeOf({ items }: Tree): number {
  return items.reduce((sum, { stats }) => sum + (stats.isFile() ? Number(stats.size) : 0), 0);
}
