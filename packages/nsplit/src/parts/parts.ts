import type { Invocation } from '@npaths/kit/cli';
import {
  checkTextName,
  compressionOfName,
  NO_BYTES,
  type FileBlocks,
  type Source,
  type StagedFile,
  type Staging,
} from '@npaths/content';
import {
  nearestPresent,
  pathError,
  pathOf,
  shown,
  whyUnusable,
  type Disk,
  type Path,
} from '@npaths/core/internal/paths';
import { getOrAdd, keepHeapSmall, MANY_FILES } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { runFilter } from './filter.js';
import type { Key, Label, Naming } from './naming.js';
import { Sorter } from './sorter.js';

export interface Part extends Label {
  /** A dry run has none. */
  file: StagedFile | undefined;
}

const SHOWN_KEY_LENGTH = 30;

/** The parts of one source, under their hidden names. */
export class Parts {
  readonly list: Part[] = [];
  /** What the first part starts with, and what the others do. */
  firstPreface = NO_BYTES;
  preface = NO_BYTES;
  private readonly byIdentity = new Map<string, Part>();
  /** Whether a part is complete once the next one is made. */
  private isSequential = true;
  private sorter: Sorter | undefined;
  private filteredCount = 0;

  constructor(
    private readonly source: Source<Entry>,
    private readonly naming: Naming,
    private readonly disk: Disk,
    private readonly staging: Staging | undefined,
    private readonly invocation: Invocation<Options>,
  ) {}

  /** Announces that writes will go back and forth between the parts. */
  interleave(): void {
    const { staging, list } = this;
    this.isSequential = false;
    if (staging)
      this.sorter = new Sorter((part, bytes, start, end) => staging.append(list[part]!.file!, bytes, start, end));
  }

  /** `line` is where the key stands in the source. */
  add({ key, exactKey, captures }: Key = {}, line?: number): Part {
    const { list, staging } = this;
    const { bytes, filter } = this.invocation.options;
    const part: Part = { index: list.length, key, exactKey, captures, file: undefined };
    if (part.index === MANY_FILES) keepHeapSmall(MANY_FILES);
    const target = this.disk.locate(this.naming.provisional(this.source, part));
    const reason = whyUnusable(target);
    if (reason?.includes('too long') && key !== undefined && key.length > SHOWN_KEY_LENGTH) {
      const start = `${shown(key.slice(0, SHOWN_KEY_LENGTH).toWellFormed())}...${line ? ` on line ${line}` : ''}`;
      const remedy = "shorten it, as in --to '{n}_{key|slice:0:50}{ext}'";
      throw pathError(this.source.path, `the key ${start} cannot name a part, as ${reason}; ${remedy}`);
    }
    if (reason !== undefined) throw pathError(pathOf(target), reason);
    const isText = bytes === undefined && filter === undefined;
    if (isText) checkTextName(pathOf(target));
    const compression = isText ? compressionOfName(target.name) : undefined;
    if (this.isSequential && part.index > 0) staging?.end(list.at(-1)!.file!);
    part.file = staging?.create(target.folder, pathOf(target), this.source.mode, compression);
    list.push(part);
    this.write(part, this.prefaceOf(part));
    return part;
  }

  /** Keys that the template gives one name share a part. */
  forKey(key: Key, line?: number): Part {
    return getOrAdd(this.byIdentity, this.naming.identify(this.source, key), () => this.add(key, line));
  }

  prefaceOf({ index }: Part): Buffer {
    return index === 0 ? this.firstPreface : this.preface;
  }

  write({ index, file }: Part, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    if (this.sorter) this.sorter.add(index, bytes, start, end);
    else if (file) this.staging!.append(file, bytes, start, end);
  }

  /** Has the kernel copy up to `limit` bytes, where that pays. Returns how many it did. */
  async copyFrom({ file }: Part, source: FileBlocks, limit: number): Promise<number> {
    return file ? this.staging!.copyFrom(file, source, limit) : 0;
  }

  /** Where a spool should go: the parts' own filesystem has to have room for the data anyway. */
  scratchFolder(): Path | undefined {
    const { dir } = this.naming.provisional(this.source, { index: 0, key: 'key' });
    return this.staging && nearestPresent(this.disk.folderAt(dir)).prefix;
  }

  /** Compresses and filters what it can, so that the plain data is not on the disk all at once. Call it often. */
  async catchUp(): Promise<void> {
    await this.staging?.catchUp();
    if (this.isSequential) await this.filterUpTo(this.list.length - 1);
  }

  async finish(): Promise<StagedFile[]> {
    this.sorter?.flush();
    this.sorter = undefined;
    await this.filterUpTo(this.list.length);
    return this.staging ? this.list.map(({ file }) => file!) : [];
  }

  private async filterUpTo(end: number): Promise<void> {
    const { options, watcher } = this.invocation;
    if (options.filter === undefined || this.staging === undefined) return;
    for (; this.filteredCount < end; this.filteredCount++)
      await runFilter(options.filter, this.list[this.filteredCount]!.file!, this.staging, watcher);
  }
}
