import { getOrAdd } from '../../system/collections.js';
import { digestFile, withOpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { areEqualTrees } from '../disk/compare.js';
import { sizeOf, type Tree } from '../disk/tree.js';

interface Item<T> {
  readonly tree: Tree;
  readonly value: T;
}

interface OneSize<T> {
  readonly unhashed: Item<T>[];
  readonly byDigest: Map<string, Item<T>[]>;
}

// Beyond this, comparing each new file with all of its size would take quadratic time.
const MAX_DIRECT_COMPARISONS = 8;

/** Finds files by their content. Sizes and digests narrow the search, and all bytes decide. One call at a time. */
export class ContentIndex<T> {
  private readonly bySize = new Map<number, OneSize<T>>();

  constructor(private readonly fileSystem: FileSystem) {}

  add(tree: Tree, value: T): void {
    getOrAdd(this.bySize, keyOf(tree), () => ({ unhashed: [], byDigest: new Map() })).unhashed.push({ tree, value });
  }

  /** The values of the files that have the same content, in the order in which they were added. */
  async *findAll(tree: Tree): AsyncGenerator<T> {
    for (const item of await this.candidatesFor(tree))
      if (await areEqualTrees(tree, item.tree, this.fileSystem)) yield item.value;
  }

  private async candidatesFor(tree: Tree): Promise<readonly Item<T>[]> {
    const { unhashed = [], byDigest } = this.bySize.get(keyOf(tree)) ?? {};
    if (!byDigest || (byDigest.size === 0 && unhashed.length <= MAX_DIRECT_COMPARISONS)) return unhashed;
    for (const member of unhashed.splice(0))
      getOrAdd(byDigest, await this.digestOf(member.tree), () => []).push(member);
    return byDigest.get(await this.digestOf(tree)) ?? [];
  }

  private async digestOf({ path, items }: Tree): Promise<string> {
    if (!items[0]!.stats.isFile()) return '';
    return withOpenFile(this.fileSystem, { path }, (file) => digestFile(this.fileSystem, file, 'sha256'));
  }
}

/** macOS adds `._` files to the copy of a folder on FAT, so sizes do not tell folders apart. */
function keyOf(tree: Tree): number {
  return tree.items[0]!.stats.isDirectory() ? -1 : sizeOf(tree);
}
