import type { Invocation } from '@npaths/core/internal/cli';
import { compressionOfName, NO_BYTES, type Source, type StagedFile, type Staging } from '@npaths/core/internal/content';
import { nearestPresent, pathError, pathOf, whyUnusable, type Disk, type Path } from '@npaths/core/internal/paths';
import { getOrAdd, keepHeapSmall, MANY_FILES } from '@npaths/core/internal/system';
import type { Captures, Entry } from '@npaths/core/internal/template';
import type { Options } from './cli.js';
import { runFilter } from './filter.js';
import type { Label, Naming } from './naming.js';

export interface Part extends Label {
  /** A dry run has none. */
  file: StagedFile | undefined;
}

/** The parts of one source, under their hidden names. */
export class Parts {
  readonly list: Part[] = [];
  /** What the first part starts with, and what the others do. */
  firstPreface = NO_BYTES;
  preface = NO_BYTES;
  private readonly sections = new Map<string, Part>();
  private filteredCount = 0;

  constructor(
    private readonly source: Source<Entry>,
    private readonly naming: Naming,
    private readonly disk: Disk,
    private readonly staging: Staging | undefined,
    private readonly invocation: Invocation<Options>,
  ) {}

  add(key?: string, captures?: Captures): Part {
    const { bytes, filter } = this.invocation.options;
    const part: Part = { index: this.list.length, key, captures, file: undefined };
    if (part.index === MANY_FILES) keepHeapSmall(MANY_FILES);
    const target = this.disk.locate(this.naming.provisional(this.source, part));
    const reason = whyUnusable(target);
    if (reason !== undefined) throw pathError(pathOf(target), reason);
    const compression = bytes === undefined && filter === undefined ? compressionOfName(target.name) : undefined;
    part.file = this.staging?.create(target.folder, pathOf(target), this.source.mode, compression);
    this.write(part, this.list.push(part) === 1 ? this.firstPreface : this.preface);
    return part;
  }

  /** Sections with the same key and name go into one part. */
  forSection(key: string, captures: Captures): Part {
    if (!this.naming.repeatsNames) return this.add(key, captures);
    const name = pathOf(this.naming.provisional(this.source, { index: 0, key, captures }));
    return getOrAdd(this.sections, `${name}\0${key}`, () => this.add(key, captures));
  }

  write({ file }: Part, bytes: Buffer, start?: number, end?: number): void {
    if (file) this.staging!.append(file, bytes, start, end);
  }

  /** Where a spool should go: the parts' own filesystem has to have room for the data anyway. */
  scratchFolder(): Path | undefined {
    const { dir } = this.naming.provisional(this.source, { index: 0, key: 'key' });
    return this.staging && nearestPresent(this.disk.folderAt(dir)).prefix;
  }

  /** Filters the parts that are complete, so that the unfiltered data is never on the disk all at once. */
  async catchUp(): Promise<void> {
    await this.staging?.catchUp();
    if (this.sections.size === 0) await this.filterUpTo(this.list.length - 1);
  }

  async finish(): Promise<StagedFile[]> {
    await this.filterUpTo(this.list.length);
    return this.staging ? this.list.map(({ file }) => file!) : [];
  }

  private async filterUpTo(end: number): Promise<void> {
    const { options, watcher } = this.invocation;
    if (options.filter === undefined || this.staging === undefined) return;
    for (; this.filteredCount < end; this.filteredCount++) {
      const part = this.list[this.filteredCount]!;
      await runFilter(options.filter, part.file!, this.staging, watcher);
    }
  }
}
