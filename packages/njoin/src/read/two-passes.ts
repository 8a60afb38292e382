import { withBlocks } from '@npaths/content';
import { pathError } from '@npaths/core/internal/paths';
import type { Member } from './member-files.js';
import type { Reader } from './reader.js';
import type { MemberLines } from './table.js';

/** Reads members twice: the start of each before anything is written, and then all. A pipe stays open in between. */
export class TwoPasses<Opened extends MemberLines> {
  /** A pipe, or the header that a file had. */
  private readonly previews = new Map<Member, Opened | string>();
  private lastHeader = '';

  constructor(
    private readonly reader: Reader,
    private readonly open: (member: Member) => Promise<Opened>,
  ) {}

  async preview(member: Member): Promise<Opened> {
    const { meter } = this.reader.files.sources;
    const { done } = meter;
    const opened = await this.open(member);
    if (member.isRereadable) opened.close();
    // Equal headers share one string, as there may be 100,000.
    const header = headerOf(opened);
    if (header !== this.lastHeader) this.lastHeader = header;
    this.previews.set(member, member.isRereadable ? this.lastHeader : opened);
    meter.done = done;
    return opened;
  }

  async read<T>(member: Member, use: (opened: Opened) => Promise<T>): Promise<T> {
    const preview = this.previews.get(member)!;
    if (typeof preview !== 'string') return withBlocks(preview, use);
    return withBlocks(await this.open(member), (opened) => {
      if (headerOf(opened) !== preview) throw pathError(member.path, 'its header changed while njoin was running');
      return use(opened);
    });
  }
}

function headerOf({ header }: MemberLines): string {
  return header.map((record) => record.toString('latin1')).join('');
}
