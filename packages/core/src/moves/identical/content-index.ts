import { constants } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { getOrAdd } from '../../system/collections.js';
import { fileSystemFor } from '../../system/file-system.js';
import { loadCrypto } from '../../system/lazy.js';
import { readAt, withBlock } from '../disk/blocks.js';
import { areEqualTrees } from '../disk/compare.js';
import type { Tree } from '../disk/tree.js';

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

  constructor(private readonly jobs: number) {}

  add(tree: Tree, value: T): void {
    getOrAdd(this.bySize, sizeOf(tree), () => ({ unhashed: [], byDigest: new Map() })).unhashed.push({ tree, value });
  }

  /** The value of the first member with the same content. */
  async find(tree: Tree): Promise<T | undefined> {
    for (const member of await this.candidatesFor(tree))
      if (await areEqualTrees(tree, member.tree, this.jobs)) return member.value;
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
    return items[0]!.stats.isFile() ? digestFile(path, this.jobs) : '';
  }
}

/** The bytes of all the regular files in it. */
export function sizeOf({ items }: Tree): number {
  return items.reduce((sum, { stats }) => sum + (stats.isFile() ? Number(stats.size) : 0), 0);
}

async function digestFile(path: Path, jobs: number): Promise<string> {
  const disk = fileSystemFor(jobs);
  const hash = loadCrypto().createHash('sha256');
  const fd = await disk.open(forSystem(path), constants.O_RDONLY | constants.O_NONBLOCK);
  await withBlock(async (block) => {
    for (let position = 0, count = block.length; count === block.length; position += count) {
      count = await readAt(disk, fd, block, position);
      hash.update(block.subarray(0, count));
    }
  }).finally(() => disk.close(fd));
  return hash.digest('base64');
}
