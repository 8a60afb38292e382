import type { Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import { splitPath } from '../../paths/name.js';
import type { FileSystem } from '../../system/file-system.js';
import type { Watcher } from '../../system/watcher.js';
import { findChanged, findNotIn } from '../disk/compare.js';
import { listTreeIfExists, type Tree } from '../disk/tree.js';
import { setAsideName } from '../disk/hidden-names.js';
import { joinPath, oriented, toPath, type Direction, type Stage } from '../plan/stage.js';
import { tracePaths } from '../plan/trace.js';
import { removeSpare } from './staged-copies.js';

/** Where a source that was set aside would be now, and where its copy is. */
export interface SetAside {
  readonly path: Path;
  readonly copy: Path;
}

/** The sources that a run has copied to another device, which wait under hidden names until it is sure to finish. */
export class SetAsideSources {
  private readonly listings = new Map<Path, Tree>();
  private readonly handled = new Set<Path>();

  constructor(
    private readonly stages: readonly Stage[],
    private readonly runId: string,
  ) {}

  remember(name: Path, source: Tree): void {
    this.listings.set(name, source);
  }

  /** Those of the stages up to `last`, which has been taken whole in this direction. The journal knows them all. */
  locate(last: number, direction: Direction): SetAside[] {
    const isForward = direction === 'forward';
    const taken = isForward ? this.stages.slice(0, last + 1) : this.stages.slice(last);
    return taken.flatMap((stage, index) => {
      if (stage.kind !== 'move' || stage.copies === undefined) return [];
      const paths = [...stage.copies].flatMap(([step, records]) =>
        records.flatMap(({ tag, direction: way }) => {
          const name = setAsideName(this.runId, tag, step);
          if (this.handled.has(name)) return [];
          const { fromFolder } = oriented(stage.steps[step]!, way);
          return [joinPath(fromFolder, name), toPath(oriented(stage.steps[step]!, direction))];
        }),
      );
      const traced = tracePaths(paths, isForward ? taken.slice(index + 1) : taken.slice(0, index), direction);
      return traced.flatMap((path, at) => (at % 2 === 0 ? [{ path, copy: traced[at + 1]! }] : []));
    });
  }

  /** Removes each one that holds nothing but what its copy does, and reports the others. It never fails. */
  async remove(sources: readonly SetAside[], fileSystem: FileSystem, watcher: Watcher): Promise<void> {
    await fileSystem.forEach(sources, async (source) => {
      this.handled.add(splitPath(source.path).name);
      const state = await this.examine(source, fileSystem).catch(() => 'differs');
      if (state === 'spare') await removeSpare(source.path, fileSystem, watcher);
      if (state === 'differs')
        watcher.warn(`${shown(source.path)} was kept: it is the source of ${shown(source.copy)}, and they now differ`);
    });
  }

  private async examine({ path, copy }: SetAside, fileSystem: FileSystem): Promise<'gone' | 'spare' | 'differs'> {
    const options = { fileSystem, runId: this.runId };
    const now = await listTreeIfExists(path, options);
    if (now === undefined) return 'gone';
    // What this process has copied was compared then. A program that holds the source open may have written since.
    const copied = this.listings.get(splitPath(path).name);
    if (copied && findChanged(now, copied, ['mtimeNs']) === undefined) return 'spare';
    const whole = await listTreeIfExists(copy, options);
    return whole && (await findNotIn(now, whole, fileSystem)) === undefined ? 'spare' : 'differs';
  }
}
