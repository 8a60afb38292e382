import { chmodSync, lstatSync, readlinkSync, rmdirSync, unlinkSync, type Stats } from 'node:fs';
import { haveSameBytes } from '../../system/compare.js';
import { forSystem, type Path } from '../../paths/bytes.js';
import { lstatIfExists, readNames } from '../../paths/inspect.js';
import { tryTo, withFile } from '../../system/io.js';

export interface TreeItem {
  /** Empty for the top, and else starting with a slash. */
  readonly suffix: Path;
  readonly stats: Stats;
}

/** A file, or a folder with all that is in it, parents first. Links are not followed. */
export function listTree(top: Path, beforeReading?: (folder: Path) => void): TreeItem[] {
  const items: TreeItem[] = [{ suffix: '', stats: lstatSync(forSystem(top)) }];
  for (const { suffix, stats } of items) {
    if (!stats.isDirectory()) continue;
    beforeReading?.(top + suffix);
    for (const name of readNames(top + suffix).sort()) {
      items.push({ suffix: `${suffix}/${name}`, stats: lstatSync(forSystem(`${top}${suffix}/${name}`)) });
    }
  }
  return items;
}

/** Only for the hidden names of a move, whose content is whole under another name. */
export function removeTree(top: Path): void {
  if (lstatIfExists(top) === undefined) return;
  const items = listTree(top, (folder) => tryTo(() => chmodSync(forSystem(folder), 0o700)));
  for (const { suffix, stats } of items.reverse())
    (stats.isDirectory() ? rmdirSync : unlinkSync)(forSystem(top + suffix));
}

/** Whether the two hold the same names with the same content, so that either can go without loss. */
export function areEqualTrees(one: Path, other: Path): boolean {
  const ours = listTree(one);
  const theirs = listTree(other);
  return (
    ours.length === theirs.length &&
    ours.every(({ suffix, stats }, index) => {
      const twin = theirs[index]!;
      if (twin.suffix !== suffix) return false;
      if (stats.isDirectory()) return twin.stats.isDirectory();
      if (stats.isSymbolicLink())
        return twin.stats.isSymbolicLink() && linkText(one + suffix).equals(linkText(other + suffix));
      if (!stats.isFile() || !twin.stats.isFile()) return false;
      return withFile(one + suffix, 'r', (fd) =>
        withFile(other + suffix, 'r', (otherFd) => haveSameBytes(fd, otherFd)),
      );
    })
  );
}

export function linkText(link: Path): Buffer {
  return readlinkSync(forSystem(link), 'buffer');
}
