import { isAscii, isUtf8 } from 'node:buffer';
import {
  codePageDecoder,
  CR,
  decoderFor,
  hasCrLineEnds,
  LF,
  Lookahead,
  mapBlocks,
  NO_BYTES,
  type Blocks,
  type Encoding,
  type Text,
} from '@npaths/content';
import { pathError, wholeCharacterLength } from '@npaths/core/internal/paths';

/** A member's text as UTF-8, or as its own bytes if it is in a code page that nobody named. */
export interface MemberText extends Text {
  readonly savedAs: Encoding;
  readonly newline: string;
  /** Of the file, which may be compressed. 0 for a pipe. */
  readonly size: number;
}

type OnKind = (kind: 'utf8' | 'legacy') => void;

const EVIDENCE_BYTES = 256;

export function toUtf8(text: Text, size: number, codePage: string | undefined, onKind: OnKind): MemberText {
  const isConverted = text.encoding !== 'bytes' || codePage !== undefined;
  const blocks = text.encoding === 'bytes' ? fromCodePage(text, codePage, onKind) : fromUtf16(text, onKind);
  const whole = text.encoding === 'bytes' ? text.sample.subarray(0, wholeCharacterLength(text.sample)) : text.sample;
  const sample = isConverted ? Buffer.from(decoderFor(text.encoding, codePage)(whole)) : text.sample;
  // Spreading `text` would take a tenth of the time of merging small files.
  return {
    path: text.path,
    isCompressed: text.isCompressed,
    bom: text.bom,
    isSampleWhole: text.isSampleWhole,
    savedAs: text.encoding,
    newline: hasCrLineEnds(text) ? '\r' : sample[sample.indexOf(LF) - 1] === CR ? '\r\n' : '\n',
    size,
    encoding: 'bytes',
    sample,
    decode: decoderFor('bytes'),
    read: () => blocks.read(),
    close: () => text.close(),
  };
}

function fromUtf16(text: Text, onKind: OnKind): Blocks {
  const decoder = new TextDecoder(text.encoding, { fatal: true, ignoreBOM: true });
  return mapBlocks(text, (block) => {
    try {
      const bytes = Buffer.from(decoder.decode(block, { stream: block !== undefined }));
      if (!isAscii(bytes)) onKind('utf8');
      return bytes;
    } catch {
      throw pathError(text.path, 'starts as UTF-16 but is cut short or damaged');
    }
  });
}

/** The first bytes that are not ASCII tell whether the file is UTF-8. */
function fromCodePage(text: Text, codePage: string | undefined, onKind: OnKind): Blocks {
  const blocks = new Lookahead(text);
  let convert: ((block: Buffer | undefined) => Buffer) | undefined;
  return mapBlocks(blocks, async (block) => {
    if (convert) return convert(block);
    if (block === undefined || isAscii(block)) return block ?? NO_BYTES;
    blocks.unread(block);
    const ahead = await blocks.peek(block.length + EVIDENCE_BYTES);
    const isWhole = ahead.length < block.length + EVIDENCE_BYTES;
    const isUnicode = text.bom.length > 0 || isUtf8(isWhole ? ahead : ahead.subarray(0, wholeCharacterLength(ahead)));
    const decode = isUnicode || codePage === undefined ? undefined : codePageDecoder(codePage);
    onKind(isUnicode || decode ? 'utf8' : 'legacy');
    convert = decode ? (bytes) => Buffer.from(decode(bytes)) : (bytes) => bytes ?? NO_BYTES;
    return NO_BYTES;
  });
}
