import type { Invocation } from '@npaths/kit/cli';
import { checkTargets, type Source, type Sources } from '@npaths/content';
import {
  FileIndex,
  numberedName,
  pathOf,
  PlaceMap,
  Problems,
  shown,
  statIfExists,
  type Disk,
  type Located,
  type Path,
} from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Label, Naming } from './naming.js';

const MAX_EARLIER_DIGITS = 7;

/** Gives parts their final names, and remembers them, so that a later source cannot replace them either. */
export class Targets {
  private readonly earlier = new Set<Path>();
  /** Parts of earlier sources, which only `--force` could replace. They are looked at only if it is about to. */
  private readonly published = new FileIndex();
  private readonly unexamined: Path[] = [];
  private previous: readonly Located[] = [];

  constructor(
    private readonly naming: Naming,
    private readonly sources: Sources<Entry>,
    private readonly invocation: Invocation<Options>,
  ) {}

  settle(source: Source<Entry>, parts: readonly Label[], disk: Disk): { all: Located[]; replaced: Located[] } {
    const { options, output } = this.invocation;
    const problems = new Problems();
    const taken = new PlaceMap<number>();
    const all = this.distinctNames(source, parts, disk, taken, problems);
    for (const target of this.previous) {
      this.earlier.add(identify(target));
      if (options.force && !options['dry-run']) this.unexamined.push(pathOf(target));
    }
    this.previous = all;
    const refuseRepeat = (target: Located): void =>
      problems.add(pathOf(target), 'parts of two sources would get this same name', 'Put {stem} or {parent} in --to.');
    for (const target of all) {
      output.check(pathOf(target));
      if (this.earlier.size > 0 && this.earlier.has(identify(target))) refuseRepeat(target);
    }
    problems.throwIfAny('no part was written');
    const replaced = checkTargets(
      all,
      { force: options.force ?? false, isInput: (file) => this.sources.includes(file) },
      problems,
    );
    if (this.earlier.size > 0) replaced.filter((target) => this.isPublished(pathOf(target))).forEach(refuseRepeat);
    problems.throwIfAny('no part was written');
    if (parts[0]) this.naming.noteDroppedExtension(source, parts[0], parts.length);
    if (options.force) this.warnOfLeftovers(source, parts, disk, taken);
    return { all, replaced };
  }

  /** A volume may take two names for one by rules that its folders do not show. */
  private isPublished(path: Path): boolean {
    for (const earlier of this.unexamined.splice(0)) {
      const stats = statIfExists(earlier);
      if (stats) this.published.add({ path: earlier, stats });
    }
    const stats = statIfExists(path);
    return stats !== undefined && this.published.has({ path, stats });
  }

  private distinctNames(
    source: Source<Entry>,
    parts: readonly Label[],
    disk: Disk,
    taken: PlaceMap<number>,
    problems: Problems,
  ): Located[] {
    const all = parts.map((part) => disk.locate(this.naming.final(source, part, parts.length)));
    const clashing = parts.filter(({ index }) => !taken.add(all[index]!.folder, all[index]!.name, index));
    const unsafeNames = new Set<string>();
    const nextNumbers = new Map<number, number>();
    for (const part of clashing) {
      const wish = all[part.index]!;
      const holder = taken.get(wish.folder, wish.name)!;
      const unsafeName = this.naming.unsafe(source, part, parts.length);
      unsafeNames.add(this.naming.unsafe(source, parts[holder]!, parts.length));
      if (part.key === undefined || unsafeNames.has(unsafeName)) {
        problems.add(pathOf(wish), 'two parts would get this same name', 'Put {n} in --to.');
        continue;
      }
      unsafeNames.add(unsafeName);
      let count = nextNumbers.get(holder) ?? 2;
      while (!taken.add(wish.folder, numberedName(wish.name, count), part.index)) count++;
      nextNumbers.set(holder, count + 1);
      all[part.index] = { ...wish, name: numberedName(wish.name, count) };
    }
    return all;
  }

  /** A longer run had one more part than this, or wider numbers. */
  private warnOfLeftovers(source: Source<Entry>, parts: readonly Label[], disk: Disk, taken: PlaceMap<number>): void {
    const totals = [parts.length, ...Array.from({ length: MAX_EARLIER_DIGITS }, (_, digits) => 10 ** digits)];
    const leftover = totals
      .flatMap((total) =>
        [0, parts.length].map((index) => this.naming.final(source, { key: 'key', ...parts.at(-1), index }, total || 1)),
      )
      .map((spelled) => disk.locate(spelled))
      .find(
        ({ folder, name }) => !this.naming.repeatsNames && folder.has(name) && taken.get(folder, name) === undefined,
      );
    if (leftover)
      this.invocation.reporter.note(`${shown(pathOf(leftover))} and any after it are left over from an earlier run`);
  }
}

function identify({ folder, name }: Located): Path {
  return `${folder.path}/${folder.key(name)}`;
}
