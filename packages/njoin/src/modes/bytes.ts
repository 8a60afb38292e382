import {
  compressionOfName,
  decompressed,
  FileBlocks,
  FORMAT_BYTES,
  Lookahead,
  NO_BYTES,
  withBlocks,
  type Blocks,
} from '@npaths/content';
import { once, toBytes, type Located } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { JoinContext } from '../read/input-reader.js';
import type { Merge, Sink } from '../write/writer.js';
import { checkWholeFiles, contentOf, planCompression, type Content } from './formats.js';

/** `--bytes`, and the default for what is no table. Only the default looks at what the files are. */
export async function prepareBytes(
  inputs: readonly Input[],
  { files, options, settings }: JoinContext,
  target: Located | undefined,
): Promise<Merge> {
  const isAuto = settings.mode === 'auto';
  const between = toBytes(settings.between ?? '');
  /** A pipe can be opened only once. */
  const pipes = new Map<Input, Lookahead>();
  const pipeStarts = new Map<Input, Buffer>();
  const readStart = async (input: Input): Promise<Buffer> => {
    const blocks = new Lookahead((await files.open(input)).blocks);
    if (input.isRereadable) return withBlocks(blocks, () => blocks.peek(FORMAT_BYTES));
    pipes.set(input, blocks);
    return blocks.peek(FORMAT_BYTES);
  };
  // Opening every file twice would slow a plain merge, so this waits until one of them starts as a known format.
  const survey = once(async () => {
    const contents: Content[] = [];
    for (const input of inputs) {
      const start = pipeStarts.get(input) ?? (await files.sources.unmetered(() => readStart(input)));
      if (start.length > 0) contents.push(contentOf(input, start));
    }
    checkWholeFiles(contents);
    return planCompression(contents, target?.name ?? '', between.length > 0);
  });
  const isSurveyedFirst = isAuto && (options['dry-run'] || (target && compressionOfName(target.name)));

  /** Returns the input's first block too, which is valid until the next read. */
  const open = async (input: Input): Promise<{ blocks: Blocks; first: Buffer | undefined }> => {
    const blocks = pipes.get(input) ?? (await files.open(input)).blocks;
    const first = await blocks.read();
    if (!input.isRereadable) pipeStarts.set(input, Buffer.from(first?.subarray(0, FORMAT_BYTES) ?? NO_BYTES));
    const content = isAuto && first ? contentOf(input, first) : undefined;
    if (!(content?.compression ?? content?.format)) return { blocks, first };
    if (!(await survey()).decompresses || !content.compression) return { blocks, first };
    const packed = new Lookahead(blocks);
    packed.unread(first!);
    const plain = await decompressed(packed, input.path);
    return { blocks: plain, first: await plain.read() };
  };

  const writeTo = async (sink: Sink): Promise<void> => {
    for (const [index, input] of inputs.entries()) {
      if (sink.isClosed()) return;
      const { blocks, first } = await open(input);
      if (index > 0 && between.length > 0) sink.write(between);
      await withBlocks(blocks, async () => {
        for (let block = first; block && !sink.isClosed(); block = await blocks.read()) {
          sink.write(block);
          if (!input.isRereadable) sink.flush?.();
          await sink.catchUp?.();
          if (block === first && blocks instanceof FileBlocks && blocks.canCopy()) await sink.copyFrom(blocks);
        }
      });
    }
  };
  return { isVerbatim: !isSurveyedFirst || (await survey()).isVerbatim, writeTo };
}
