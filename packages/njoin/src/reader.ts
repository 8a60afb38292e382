import type { Reporter } from '@npaths/core/internal/cli';
import {
  codePageDecoder,
  openText,
  parseDelimiter,
  withBlocks,
  type Source,
  type Sources,
} from '@npaths/core/internal/content';
import { shown, type Path } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/core/internal/template';
import type { Options } from './cli.js';
import { toUtf8, type MemberText } from './transcode.js';

export type Member = Source<Entry>;

/** Opens members as text, and keeps an eye on what encodings they turn out to have. */
export class Reader {
  readonly delimiter: string | undefined;
  private isMuted = false;
  private readonly firstOfKind: { utf8?: Path; legacy?: Path } = {};

  constructor(
    readonly sources: Sources<Entry>,
    readonly options: Options,
    private readonly reporter: Reporter,
  ) {
    this.delimiter = parseDelimiter(options.delimiter);
    if (options.encoding !== undefined) codePageDecoder(options.encoding);
  }

  async open(member: Member): Promise<MemberText> {
    const text = await openText(this.sources.open(member), member.path, 'njoin');
    return toUtf8(text, this.options.encoding, (kind) => this.noteKind(kind, member.path));
  }

  warn(path: Path, message: string): void {
    if (!this.isMuted) this.reporter.note(`${shown(path)}: ${message}`);
  }

  /** For reading something again. */
  async withoutWarnings<T>(work: () => Promise<T>): Promise<T> {
    this.isMuted = true;
    return work().finally(() => (this.isMuted = false));
  }

  private noteKind(kind: 'utf8' | 'legacy', path: Path): void {
    if (this.firstOfKind[kind] !== undefined) return;
    this.firstOfKind[kind] = path;
    const { utf8, legacy } = this.firstOfKind;
    if (utf8 === undefined || legacy === undefined) return;
    this.warn(
      legacy,
      `is not UTF-8 but ${shown(utf8)} is Unicode, so the result mixes encodings; --encoding names its code page`,
    );
  }
}

/** Reads members twice: the start of each before anything is written, and then all. A pipe stays open in between. */
export class TwoPasses<Opened extends { close(): void }> {
  private readonly held = new Map<Member, Opened>();

  constructor(
    private readonly reader: Reader,
    private readonly open: (member: Member) => Promise<Opened>,
  ) {}

  async preview(member: Member): Promise<Opened> {
    const { meter } = this.reader.sources;
    const { done } = meter;
    const opened = await this.open(member);
    if (member.isRereadable) opened.close();
    else this.held.set(member, opened);
    meter.done = done;
    return opened;
  }

  async read<T>(member: Member, use: (opened: Opened) => Promise<T>): Promise<T> {
    return withBlocks(this.held.get(member) ?? (await this.open(member)), use);
  }
}
