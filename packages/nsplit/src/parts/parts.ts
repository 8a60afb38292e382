import {
  checkTextName,
  commonPermissions,
  compressionOfName,
  NO_BYTES,
  type FileBlocks,
  type Headed,
  type Permissions,
  type Source,
  type StagedFile,
  type Staging,
  type Text,
} from '@npaths/content';
import {
  checkArguments,
  checkMemorySoFar,
  keepHeapSmall,
  MANY_FILES,
  nearestPresent,
  NpathsError,
  pathError,
  pathOf,
  plural,
  runProgram,
  shown,
  splitPath,
  whyUnusable,
  type Disk,
  type Located,
  type Path,
} from '@npaths/core/internal';
import type { Invocation } from '@npaths/kit/cli';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Key, Label, Naming } from './naming.js';
import { Sharing } from './sharing.js';
import { Sorter } from './sorter.js';

export interface Part extends Label {
  /** A dry run has none. */
  file: StagedFile | undefined;
  /** The sources that it has records of. */
  origins: Path[];
}

/** Parts that are numbered together, and named after one source. */
export interface PartSet {
  readonly source: Source<Entry>;
  readonly parts: readonly Part[];
}

const SHOWN_KEY_LENGTH = 30;
/** With this much text for each, the estimate for a planned path fits the memory that a part takes. */
const TEXT_PER_PART = 150;

/** The parts of one source, or of several that share them, under their hidden names. */
export class Parts {
  readonly list: Part[] = [];
  /** What the first part starts with, and what the others do. */
  firstPreface = NO_BYTES;
  preface = NO_BYTES;
  /** Whether the current source has given a record. */
  hasWritten = false;
  private source: Source<Entry>;
  private origins: Path[] = [];
  private readonly permissions: Permissions;
  private readonly sharing: Sharing | undefined;
  private readonly byIdentity = new Map<string, Part>();
  /** Whether a part is complete once the next one is made. */
  private isSequential = true;
  private sorter: Sorter | undefined;
  private filteredCount = 0;

  /** `earlierCount` is how many parts the run has already. */
  constructor(
    sources: readonly Source<Entry>[],
    private readonly naming: Naming,
    private readonly disk: Disk,
    private readonly staging: Staging | undefined,
    private readonly invocation: Invocation<Options>,
    private readonly earlierCount: number,
  ) {
    this.source = sources[0]!;
    this.permissions = commonPermissions(sources);
    this.sharing = sources.length > 1 ? new Sharing() : undefined;
  }

  startSource(source: Source<Entry>): void {
    this.source = source;
    this.origins = [source.isStdin ? '-' : source.path];
    this.hasWritten = false;
  }

  watchEncoding(text: Text): Text {
    return this.sharing?.watchEncoding(text) ?? text;
  }

  setHeader(headed: Headed): void {
    const { bom, encoding } = headed.records.text;
    this.firstPreface = Buffer.concat([bom, ...headed.top]);
    // UTF-16 cannot be read without its BOM.
    this.preface = headed.top.length > 0 || encoding !== 'bytes' ? this.firstPreface : NO_BYTES;
    this.sharing?.startSource(headed);
  }

  /** Announces that writes will go back and forth between the parts. */
  interleave(): void {
    const { staging, list } = this;
    this.isSequential = false;
    if (staging)
      this.sorter ??= new Sorter((part, bytes, start, end) => staging.append(list[part]!.file!, bytes, start, end));
  }

  /** `line` is where the key stands in the source. */
  add({ key, exactKey, captures }: Key = {}, line?: number): Part {
    const { list, staging } = this;
    const { bytes, filter } = this.invocation.options;
    const part: Part = { index: list.length, key, exactKey, captures, file: undefined, origins: this.origins };
    checkCount(this.earlierCount + part.index + 1);
    const target = this.locate(part, line);
    const isText = bytes === undefined && filter === undefined;
    if (isText) checkTextName(pathOf(target));
    const compression = isText ? compressionOfName(target.name) : undefined;
    if (this.isSequential && part.index > 0) staging?.end(list.at(-1)!.file!);
    part.file = staging?.create(target.folder, pathOf(target), this.permissions, compression);
    list.push(part);
    this.sharing?.add(part);
    this.append(part, this.prefaceOf(part));
    return part;
  }

  /** Keys that differ only in the Unicode form of an accent share a part. */
  forKey(key: Key, line?: number, identity: string = key.exactKey ?? key.key!): Part {
    const part = this.byIdentity.get(identity.normalize()) ?? this.add(key, line);
    this.byIdentity.set(identity.normalize(), part);
    if (part.origins.at(-1) === this.origins[0]) return part;
    this.append(part, this.sharing!.resume(part));
    // The parts of one source have one list between them.
    if (part.origins.length === 1) part.origins = [...part.origins];
    part.origins.push(...this.origins);
    return part;
  }

  /** So do keys that the template gives one name. */
  forName(key: Key, line?: number): Part {
    return this.forKey(key, line, this.naming.identify(this.source, key));
  }

  prefaceOf({ index }: Part): Buffer {
    return index === 0 ? this.firstPreface : this.preface;
  }

  write(part: Part, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    this.hasWritten = true;
    this.sharing?.noteEnd(part, bytes, end);
    this.append(part, bytes, start, end);
  }

  /** Has the kernel copy up to `limit` bytes, where that pays. Returns how many it did. */
  async copyFrom({ file }: Part, source: FileBlocks, limit: number): Promise<number> {
    return file ? this.staging!.copyFrom(file, source, limit) : 0;
  }

  /** Where a spool should go: the parts' own filesystem has to have room for the data anyway. */
  scratchFolder(): Path | undefined {
    const { dir } = splitPath(this.naming.pattern(this.source) ?? '');
    return this.staging && nearestPresent(this.disk.folderAt(dir)).prefix;
  }

  /** Compresses and filters what it can, so that the plain data is not on the disk all at once. Call it often. */
  async catchUp(): Promise<void> {
    await this.staging?.catchUp();
    if (this.isSequential) await this.filterUpTo(this.list.length - 1);
  }

  async finish(): Promise<PartSet> {
    const { list, source, staging } = this;
    this.sorter?.flush();
    this.sorter = undefined;
    await this.filterUpTo(list.length);
    if (this.filteredCount > 0)
      return { source, parts: list.filter(({ file }) => file).map((part, index) => ({ ...part, index })) };
    if (this.isSequential && list.length > 0) staging?.end(list.at(-1)!.file!);
    return { source, parts: list };
  }

  private append({ index, file }: Part, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    if (this.sorter) this.sorter.add(index, bytes, start, end);
    else if (file) this.staging!.append(file, bytes, start, end);
  }

  private locate(part: Part, line: number | undefined): Located {
    const { key = '' } = part;
    const target = this.disk.locate(this.naming.provisional(this.source, part));
    const refuse = (cause: string): never => {
      const start = shown(key.slice(0, SHOWN_KEY_LENGTH)) + (key.length > SHOWN_KEY_LENGTH ? '...' : '');
      throw pathError(
        this.source.path,
        `the key ${start}${line ? ` on line ${line}` : ''} cannot name a part, as ${cause}`,
      );
    };
    if (!key.isWellFormed() && !pathOf(target).isWellFormed())
      refuse('it is not UTF-8; name its code page, as in --encoding windows-1252');
    const reason = whyUnusable(target);
    if (reason?.includes('too long') && key.length > SHOWN_KEY_LENGTH)
      refuse(`${reason}; shorten it, as in --to '{n}_{key|slice:0:50}{ext}'`);
    if (reason !== undefined) throw pathError(pathOf(target), reason);
    return target;
  }

  /** Replaces each part by what `--filter` prints for it. A part for which it prints nothing loses its file. */
  private async filterUpTo(end: number): Promise<void> {
    const { options, watcher } = this.invocation;
    const { filter } = options;
    if (filter === undefined || this.staging === undefined) return;
    for (; this.filteredCount < end; this.filteredCount++) {
      checkArguments(filter);
      const part = this.list[this.filteredCount]!;
      const { label } = part.file!.hidden;
      const isFilled = await this.staging.rewrite(part.file!, async (input, output) => {
        const stop = new AbortController();
        const running = runProgram(filter, [input, output, 'inherit'], stop.signal);
        const { failure } = await watcher.race(running).finally(() => stop.abort());
        if (failure)
          throw new NpathsError(
            `--filter ${shown(filter[0]!)} ${failure.cause} on the part ${shown(label)}; no part was written`,
          );
      });
      if (!isFilled) part.file = undefined;
    }
  }
}

/** Every part is held in memory until all are published, and V8 can only abort when that runs out. */
function checkCount(count: number): void {
  if (count % MANY_FILES !== 0) return;
  keepHeapSmall(count);
  try {
    checkMemorySoFar(count, count * TEXT_PER_PART, 'planned');
  } catch (cause) {
    throw new NpathsError(`${plural(count, 'part')} or more would not fit in memory; make fewer parts`, { cause });
  }
}
