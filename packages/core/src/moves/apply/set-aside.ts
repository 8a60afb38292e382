import type { Path } from '../../paths/bytes.js';
import { splitPath } from '../../paths/name.js';
import type { FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import type { Watcher } from '../../system/watcher.js';
import { findNoLongerIn, type TreePair } from '../disk/compare.js';
import { isLinkTo } from '../disk/folders.js';
import { setAsideName } from '../disk/hidden-names.js';
import { listTreeIfExists } from '../disk/tree.js';
import { joinPath, opposite, oriented, toPath, type Direction, type Stage, type Step } from '../plan/stage.js';
import { tracePaths } from '../plan/trace.js';
import { discard } from './discard.js';
import { ShortPaths } from './stage-work.js';

/** Where a source that was set aside would be now, and where its copy is. */
export interface SetAside {
  readonly path: Path;
  readonly copy: Path;
  /** The step that would bring it back. */
  readonly step: Step;
}

/** The sources that a run has copied to another device, which wait under hidden names until it is sure to finish. */
export class SetAsideSources {
  private readonly seenEqual = new Map<Path, TreePair>();
  private readonly handled = new Set<Path>();
  private readonly relinks = once(() => {
    const links = this.stages.flatMap((stage) => (stage.kind === 'relink' ? stage.links : []));
    return new Map(links.map((link) => [link.path, link]));
  });

  constructor(
    private readonly stages: readonly Stage[],
    private readonly runId: string,
  ) {}

  noteEqual(name: Path, sourceAndCopy: TreePair): void {
    this.seenEqual.set(name, sourceAndCopy);
  }

  /** Those of the stages up to `last`, which has been taken whole in this direction. The journal knows them all. */
  locate(last: number, direction: Direction): SetAside[] {
    const isForward = direction === 'forward';
    const taken = isForward ? this.stages.slice(0, last + 1) : this.stages.slice(last);
    return taken.flatMap((stage, index) => {
      if (stage.kind !== 'move' || stage.copies === undefined) return [];
      const found = [...stage.copies].flatMap(([at, records]) =>
        records.flatMap(({ tag, direction: way }) => {
          const name = setAsideName(this.runId, tag, at);
          const step = oriented(stage.steps[at]!, opposite(way));
          const ends = [joinPath(step.toFolder, name), toPath(oriented(stage.steps[at]!, direction))];
          return this.handled.has(name) ? [] : [{ step, ends }];
        }),
      );
      const later = isForward ? taken.slice(index + 1) : taken.slice(0, index);
      const traced = tracePaths(
        found.flatMap(({ ends }) => ends),
        later,
        direction,
      );
      return found.map(({ step }, at) => ({ step, path: traced[2 * at]!, copy: traced[2 * at + 1]! }));
    });
  }

  /** Removes each one that holds nothing but what its copy does, and keeps the others. It never fails. */
  async remove(sources: readonly SetAside[], fileSystem: FileSystem, watcher: Watcher): Promise<void> {
    const paths = new ShortPaths();
    const leftovers = sources.map(({ path, copy, step }) => {
      const { dir, name } = splitPath(path);
      this.handled.add(name);
      return { hidden: paths.prefix(dir) + name, step, isSpare: () => this.isSpare(path, copy, fileSystem) };
    });
    await discard(
      leftovers,
      'it was moved to another device, but the copy there is gone or differs',
      fileSystem,
      watcher,
      'fail',
    );
  }

  /** A program that holds the source open may have written to it since it was copied. */
  private async isSpare(path: Path, copy: Path, fileSystem: FileSystem): Promise<boolean> {
    const options = { fileSystem, runId: this.runId };
    const part = await listTreeIfExists(path, options);
    if (part === undefined) return true;
    const whole = await listTreeIfExists(copy, options);
    const seenEqual = this.seenEqual.get(splitPath(path).name);
    if (whole === undefined) return false;
    const items = part.items.filter(
      ({ suffix, stats }) => !stats.isSymbolicLink() || !this.isRelinked(path + suffix, copy + suffix),
    );
    return (await findNoLongerIn({ part: { path, items }, whole }, seenEqual, fileSystem)) === undefined;
  }

  /** Whether the two symlinks differ just as planned: the run has given the copy a new text. */
  private isRelinked(source: Path, copy: Path): boolean {
    const change = this.relinks().get(copy);
    return change !== undefined && isLinkTo(source, change.before) && isLinkTo(copy, change.after);
  }
}
