import type { Blocks, Source, Sources } from '@npaths/content';
import { withOpenFile } from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';

export type Input = Source<Entry>;

const MAX_AHEAD_BYTES = 512 * 1024;

/** Opens inputs. On a slow volume, the small ones that come next are read ahead, several at a time. */
export class InputFiles {
  private readonly positions: Map<Input, number>;
  private ahead = new Map<Input, Promise<Buffer | undefined>>();

  /** `inputs` are in the order in which most of them will be opened. */
  constructor(
    readonly sources: Sources<Entry>,
    private readonly inputs: readonly Input[],
  ) {
    this.positions = new Map(sources.fileSystem.jobs === 1 ? [] : inputs.map((input, index) => [input, index]));
  }

  /** `size` is 0 for a pipe. */
  async open(input: Input): Promise<{ blocks: Blocks; size: number }> {
    const { meter } = this.sources;
    let bytes = this.positions.has(input) ? await meter.watcher.race(this.take(input)) : undefined;
    if (bytes === undefined) {
      const file = this.sources.open(input);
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

  private take(input: Input): Promise<Buffer | undefined> {
    const position = this.positions.get(input)!;
    const next = this.inputs.slice(position, position + this.sources.fileSystem.jobs);
    // Any error comes again when the input is opened in its turn, and is reported then.
    this.ahead = new Map(next.map((one) => [one, this.ahead.get(one) ?? this.readWhole(one).catch(() => undefined)]));
    const taken = this.ahead.get(input)!;
    this.ahead.delete(input);
    return taken;
  }

  private async readWhole(input: Input): Promise<Buffer | undefined> {
    if (!input.isRereadable) return undefined;
    const fs = this.sources.fileSystem;
    return withOpenFile(fs, { path: input.path }, async ({ fd }) => {
      const stats = await fs.fstat(fd, { bigint: true });
      if (!stats.isFile() || stats.size > MAX_AHEAD_BYTES) return undefined;
      this.sources.noteOpened(input, stats);
      // One byte more shows a file that is longer than its size says.
      const bytes = Buffer.allocUnsafeSlow(Number(stats.size) + 1);
      const length = await fs.read(fd, bytes, 0, bytes.length, 0);
      return length === Number(stats.size) ? bytes.subarray(0, length) : undefined;
    });
  }
}
