import { getOrAdd } from '../../system/collections.js';
import { digestFile, withOpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { areEqualTrees } from '../disk/compare.js';
import { sizeOf, type Tree } from '../disk/tree.js';

interface Member<T> {
  readonly tree: Tree;
  readonly value: T;
}

interface OneSize<T> {
  readonly unhashed: Member<T>[];
  readonly byDigest: Map<string, Member<T>[]>;
}

// Beyond this, comparing each new file with all of its size would take quadratic time.
const MAX_DIRECT_COMPARISONS = 8;

/** Finds files by their content. Sizes and digests narrow the search, and all bytes decide. One call at a time. */
export class ContentIndex<T> {
  private readonly bySize = new Map<number, OneSize<T>>();

  constructor(private readonly fileSystem: FileSystem) {}

  add(tree: Tree, value: T): void {
    getOrAdd(this.bySize, sizeOf(tree), () => ({ unhashed: [], byDigest: new Map() })).unhashed.push({ tree, value });
  }

  /** The value of the first member with the same content. */
  async find(tree: Tree): Promise<T | undefined> {
    for (const member of await this.candidatesFor(tree))
      if (await areEqualTrees(tree, member.tree, this.fileSystem)) return member.value;
    return undefined;
  }

  private async candidatesFor(tree: Tree): Promise<readonly Member<T>[]> {
    const { unhashed = [], byDigest } = this.bySize.get(sizeOf(tree)) ?? {};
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
