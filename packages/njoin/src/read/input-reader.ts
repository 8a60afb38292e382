import { isAscii } from 'node:buffer';
import {
  codePageDecoder,
  CR,
  decoderFor,
  EncodingCheck,
  hasCrLineEnds,
  isUtf8Start,
  LF,
  mapBlocks,
  openText,
  type Blocks,
  type Encoding,
  type Text,
  type TopModel,
} from '@npaths/content';
import type { Path } from '@npaths/core/internal';
import type { Options } from '../cli.js';
import type { Settings } from '../settings.js';
import type { Input, InputFiles } from './input-files.js';

/** What all the outputs of a run have in common. */
export interface JoinContext {
  readonly files: InputFiles;
  readonly options: Options;
  readonly settings: Settings;
  /** The inputs of which the output lacks something, each with the reason. */
  readonly omitted: Map<Path, string>;
  readonly note: (message: string) => void;
}

/** An input's text as UTF-8, or as its own bytes if it is in a code page that nobody named. */
export interface InputText extends Text {
  readonly savedAs: Encoding;
  readonly newline: string;
  /** Of the file, which may be compressed. 0 for a pipe. */
  readonly size: number;
}

/** Opens the inputs of one output as text. */
export class InputReader {
  /** How the first header was read. */
  model: TopModel | undefined;
  private readonly encodings = new EncodingCheck('name its code page, as in --encoding windows-1252');

  constructor(readonly context: JoinContext) {}

  async open(input: Input, holds?: 'lines' | 'table'): Promise<InputText> {
    const { files, options } = this.context;
    const { blocks: file, size } = await files.open(input);
    const text = await openText(file, input.path, 'njoin', options.encoding, {
      holds,
      bytesHint: '; --bytes joins any files as they are',
    });
    const { encoding, codePage, sample: saved, isSampleWhole } = text;
    // A code page is for the files that are not UTF-8, so that an old file can be merged with a new one.
    const isConverted = encoding !== 'bytes' || (codePage !== undefined && !isUtf8Start(saved, isSampleWhole));
    const sample = isConverted ? Buffer.from(text.decode(saved)) : saved;
    const blocks = encoding === 'bytes' ? this.encodings.watch(text, codePage) : this.fromUtf16(text);
    // Spreading `text` would take a quarter of the time of merging small files.
    return {
      path: text.path,
      isCompressed: text.isCompressed,
      bom: text.bom,
      isSampleWhole,
      savedAs: encoding,
      newline: hasCrLineEnds(text) ? '\r' : sample[sample.indexOf(LF) - 1] === CR ? '\r\n' : '\n',
      size,
      encoding: 'bytes',
      sample,
      decode: decoderFor('bytes'),
      read: () => blocks.read(),
      close: () => text.close(),
    };
  }

  private fromUtf16(text: Text): Blocks {
    const decode = codePageDecoder(text.encoding, text.path);
    return mapBlocks(text, (block) => {
      const bytes = Buffer.from(decode(block));
      if (!isAscii(bytes)) this.encodings.add(text.path, true);
      return bytes;
    });
  }
}
