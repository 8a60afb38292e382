import { CR, EncodingCheck, LF, NO_BYTES, unitAt, unitBytes, type Headed, type Text } from '@npaths/content';
import { pathError, shown, type Path } from '@npaths/core/internal';

/** How a source writes its records. */
interface Format {
  readonly path: Path;
  readonly encoding: Text['encoding'];
  /** Equal for sources whose records can stand in one file. */
  readonly signature: string;
  readonly newline: Buffer;
}

/** Lets several sources write to one part, if they have the same header and are written alike. */
export class Sharing {
  private readonly encodings = new EncodingCheck('convert one with iconv, or put {stem} in --to');
  private format: Format | undefined;
  private readonly formats = new Map<object, Format>();
  /** The parts that end in a source's last line, where that has no line end. */
  private readonly unended = new Set<object>();

  watchEncoding(text: Text): Text {
    if (text.encoding !== 'bytes') return text;
    const blocks = this.encodings.watch(text);
    return { ...text, read: () => blocks.read() };
  }

  startSource({ records: { text, dialect, hasCrLineEnds }, top, titleCount }: Headed): void {
    const { path, encoding, sample, decode } = text;
    const header = decode(Buffer.concat(top.slice(titleCount))).replace(/["\s]/g, '');
    const newline = hasCrLineEnds ? '\r' : /\r\0?\n/.test(sample.toString('latin1')) ? '\r\n' : '\n';
    const units = Buffer.from(newline, encoding === 'bytes' ? 'latin1' : 'utf16le');
    const signature = [encoding, hasCrLineEnds, dialect?.delimiter, header.toLowerCase()].join();
    this.format = { path, encoding, signature, newline: encoding === 'utf-16be' ? units.swap16() : units };
  }

  add(part: object): void {
    this.formats.set(part, this.format!);
  }

  noteEnd(part: object, bytes: Buffer, end: number): void {
    const { encoding } = this.format!;
    const unit = unitAt(bytes, end - unitBytes(encoding), encoding);
    if (unit === LF || unit === CR) this.unended.delete(part);
    else this.unended.add(part);
  }

  /** Checks a part of an earlier source, and returns what must be written before the records of this one. */
  resume(part: object): Buffer {
    const { path, signature, newline } = this.formats.get(part)!;
    if (signature === this.format!.signature) return this.unended.delete(part) ? newline : NO_BYTES;
    const cause = `would share a part with ${shown(path)}, but has another header, delimiter or encoding`;
    throw pathError(this.format!.path, `${cause}; merge them with njoin --csv first, or put {stem} in --to`);
  }
}
