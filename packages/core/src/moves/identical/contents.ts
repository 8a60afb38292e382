import type { Path } from '../../paths/bytes.js';
import type { Place } from '../../paths/disk.js';
import { withPath } from '../../paths/errors.js';
import { getOrAdd } from '../../system/collections.js';
import type { FileSystem } from '../../system/file-system.js';
import { areEqualTrees } from '../disk/compare.js';
import { listTree, sizeOf, type Tree } from '../disk/tree.js';
import type { ContentIndex } from './content-index.js';

/** Sizes and comparisons of files, each of which is listed once. An error names the file at fault. */
export class Contents {
  private readonly trees = new Map<Path, Promise<Tree>>();

  constructor(readonly fileSystem: FileSystem) {}

  treeAt({ folder, name }: Place): Promise<Tree> {
    const path = folder.prefix + name;
    return getOrAdd(this.trees, path, () => listTree(path, { fileSystem: this.fileSystem }).catch(failOn(path)));
  }

  async isLargest(place: Place, among: readonly Place[]): Promise<boolean> {
    const size = sizeOf(await this.treeAt(place));
    for (const other of among) if (sizeOf(await this.treeAt(other)) > size) return false;
    return true;
  }

  async find<T>(index: ContentIndex<T> | undefined, place: Place): Promise<T | undefined> {
    if (index === undefined) return undefined;
    const tree = await this.treeAt(place);
    return index.find(tree).catch(failOn(tree.path));
  }

  async areEqual(one: Place, other: Place): Promise<boolean> {
    const tree = await this.treeAt(one);
    return areEqualTrees(tree, await this.treeAt(other), this.fileSystem).catch(failOn(tree.path));
  }
}

/** Either of two files may be the one that cannot be read, and Node's error says which. */
function failOn(path: Path): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw withPath(error.path ?? path, error);
  };
}
