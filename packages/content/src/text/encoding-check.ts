import { isAscii, isUtf8 } from 'node:buffer';
import { pathError, shown, wholeCharacterLength, type Path } from '@npaths/core/internal';
import { Lookahead, mapBlocks, NO_BYTES, type Blocks } from '../read/blocks.js';
import { codePageDecoder } from './encoding.js';
import type { Text } from './text.js';

const CHECKED_BYTES = 256;

/** Refuses to put Unicode and a code page into one output, as no program could read both. */
export class EncodingCheck {
  private readonly first: { unicode?: Path; codePage?: Path } = {};

  constructor(private readonly advice: string) {}

  /** For a file that has more than ASCII. */
  add(path: Path, isUnicode: boolean): void {
    this.first[isUnicode ? 'unicode' : 'codePage'] ??= path;
    const { unicode, codePage } = this.first;
    if (unicode === undefined || codePage === undefined || unicode === codePage) return;
    const cause = `is not UTF-8 but ${shown(unicode)} is Unicode, and one output cannot have two encodings`;
    throw pathError(codePage, `${cause}; ${this.advice}`);
  }

  /** Adds a file at its first bytes that are not ASCII. If it is not UTF-8 and `codePage` is given, it is converted. */
  watch(text: Text, codePage?: string): Blocks {
    const blocks = new Lookahead(text);
    let convert: ((block: Buffer | undefined) => Buffer) | undefined;
    const decide = (start: Buffer, isWhole: boolean): void => {
      const isUnicode = text.bom.length > 0 || isUtf8Start(start, isWhole);
      const decode = isUnicode || codePage === undefined ? undefined : codePageDecoder(codePage, text.path);
      this.add(text.path, isUnicode || decode !== undefined);
      convert = decode ? (bytes) => Buffer.from(decode(bytes)) : (bytes) => bytes ?? NO_BYTES;
    };
    if (!isAscii(text.sample)) decide(text.sample, text.isSampleWhole);
    return mapBlocks(blocks, async (block) => {
      if (convert) return convert(block);
      if (block === undefined || isAscii(block)) return block ?? NO_BYTES;
      blocks.unread(block);
      const ahead = await blocks.peek(block.length + CHECKED_BYTES);
      decide(ahead, ahead.length < block.length + CHECKED_BYTES);
      return NO_BYTES;
    });
  }
}

export function isUtf8Start(bytes: Buffer, isWhole: boolean): boolean {
  return isUtf8(isWhole ? bytes : bytes.subarray(0, wholeCharacterLength(bytes)));
}
