import type { Blocks, Source, Sources } from '@npaths/content';
import { withOpenFile } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';

export type Member = Source<Entry>;

const MAX_AHEAD_BYTES = 512 * 1024;

/** Opens members. On a slow volume, the small ones that come next are read ahead, several at a time. */
export class MemberFiles {
  private readonly positions: Map<Member, number>;
  private ahead = new Map<Member, Promise<Buffer | undefined>>();

  /** `members` are in the order in which most of them will be opened. */
  constructor(
    readonly sources: Sources<Entry>,
    private readonly members: readonly Member[],
  ) {
    this.positions = new Map(sources.fileSystem.jobs === 1 ? [] : members.map((member, index) => [member, index]));
  }

  /** `size` is 0 for a pipe. */
  async open(member: Member): Promise<{ blocks: Blocks; size: number }> {
    const { meter } = this.sources;
    let bytes = this.positions.has(member) ? await meter.watcher.race(this.take(member)) : undefined;
    if (bytes === undefined) {
      const file = this.sources.open(member);
      return { blocks: file, size: Number(file.stats.size) };
    }
    const read = async (): Promise<Buffer | undefined> => {
      const block = bytes?.length ? bytes : undefined;
      bytes = undefined;
      await meter.watcher.tick((meter.done += block?.length ?? 0), meter.total);
      return block;
    };
    return { blocks: { read, close: () => {} }, size: bytes.length };
  }

  private take(member: Member): Promise<Buffer | undefined> {
    const position = this.positions.get(member)!;
    const next = this.members.slice(position, position + this.sources.fileSystem.jobs);
    // Any error comes again when the member is opened in its turn, and is reported then.
    this.ahead = new Map(next.map((one) => [one, this.ahead.get(one) ?? this.readWhole(one).catch(() => undefined)]));
    const taken = this.ahead.get(member)!;
    this.ahead.delete(member);
    return taken;
  }

  private async readWhole(member: Member): Promise<Buffer | undefined> {
    if (!member.isRereadable) return undefined;
    const fs = this.sources.fileSystem;
    return withOpenFile(fs, { path: member.path }, async ({ fd }) => {
      const stats = await fs.fstat(fd, { bigint: true });
      if (!stats.isFile() || stats.size > MAX_AHEAD_BYTES) return undefined;
      this.sources.noteOpened(member, stats);
      // One byte more shows a file that is longer than its size says.
      const bytes = Buffer.allocUnsafeSlow(Number(stats.size) + 1);
      const length = await fs.read(fd, bytes, 0, bytes.length, 0);
      return length === Number(stats.size) ? bytes.subarray(0, length) : undefined;
    });
  }
}
