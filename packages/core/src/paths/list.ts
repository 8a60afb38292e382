import { fromBytes, isLongerThan, wholeCharacterLength, type Path } from './bytes.js';
import { NpathsError, pathError, withCommas } from './errors.js';
import { display } from './quote.js';

export interface PathList {
  readonly paths: Path[];
  readonly delimiter: '\n' | '\0';
}

/**
 * Takes records before they become strings, which is much faster. Each record in `bytes` ends in `delimiter`.
 * Returns how many it took, and the records that it left.
 */
export type RecordTaker = (bytes: Buffer, delimiter: number) => { readonly count: number; readonly rest: Uint8Array };

const MAX_PATH_BYTES = 64 * 1024;
const MAX_PATHS = 10_000_000;
const PIECE_BYTES = 1 << 20;

/** Reads a NUL- or line-delimited list, as Unix or Windows tools write it. `nul` forces NUL. */
export function parseList(bytes: Uint8Array, options: { nul?: boolean } = {}): PathList {
  const parser = new ListParser(options.nul ?? false);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) parser.push(bytes.subarray(at, at + PIECE_BYTES));
  return parser.end();
}

/** Takes a list piece by piece, so that endless input is refused as soon as it passes a limit. */
export class ListParser {
  private readonly paths: Path[] = [];
  private delimiter: '\n' | '\0' | undefined;
  private encoding: 'utf8' | 'utf16le' | 'utf16be' | undefined;
  private undecoded: Buffer = Buffer.alloc(0);
  private unsplit = '';
  private everyLineHasCr = true;
  private emptyCount = 0;
  private takenCount = 0;

  constructor(
    nul: boolean,
    private readonly taker?: RecordTaker,
  ) {
    if (!nul) return;
    this.delimiter = '\0';
    this.encoding = 'utf8';
  }

  get pathCount(): number {
    return this.paths.length;
  }

  push(bytes: Uint8Array): void {
    this.undecoded = Buffer.concat([this.undecoded, ...this.leftByTaker(bytes)]);
    if (this.undecoded.length >= 3) this.split(false);
  }

  end(): PathList {
    this.split(true);
    const delimiter = this.delimiter!;
    const dropsCr = delimiter === '\n' && this.everyLineHasCr && this.paths.length > 0;
    const paths = dropsCr ? this.paths.map((path) => path.slice(0, -1)).filter(Boolean) : this.paths;
    if (this.unsplit !== '' && delimiter === '\0')
      throw pathError(this.unsplit, 'the list is NUL-delimited but does not end in a NUL, so it may have been cut off');
    // The lines of classic Mac OS, which Excel there still writes, end in CR alone.
    const hasOnlyCr = paths.length === 0 && /\r./s.test(this.unsplit);
    paths.push(...(hasOnlyCr ? this.unsplit.split('\r') : [this.unsplit]).filter(Boolean));
    checkCount(paths.length + this.takenCount);
    return { paths, delimiter };
  }

  /** The taker sees only whole records, and only once it is known that they need no decoding and have no CR to drop. */
  private leftByTaker(bytes: Uint8Array): Uint8Array[] {
    const isPlain = this.encoding === 'utf8' && (this.delimiter === '\0' || !this.everyLineHasCr);
    if (this.taker === undefined || !isPlain) return [bytes];
    const delimiter = this.delimiter!.charCodeAt(0);
    const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const [from, to] = [whole.indexOf(delimiter) + 1, whole.lastIndexOf(delimiter) + 1];
    const { count, rest } = this.taker(whole.subarray(from, to), delimiter);
    this.takenCount += count;
    return [whole.subarray(0, from), rest, whole.subarray(to)];
  }

  private split(isLast: boolean): void {
    this.unsplit += this.decode(isLast);
    if (this.unsplit.includes('\0')) {
      if (this.delimiter === undefined && this.encoding !== 'utf8') this.unsplit = this.unsplit.slice(1);
      if (this.delimiter === '\n') throw tooLong(this.paths[0] ?? this.unsplit);
      this.delimiter = '\0';
    }
    // With no NUL within the length of a path, this can only be a list of lines.
    if (this.delimiter === undefined && !isLast && this.unsplit.length <= MAX_PATH_BYTES) return;
    // Only a list of lines has a BOM. In a NUL list those bytes start a name.
    if (this.delimiter === undefined) this.unsplit = this.unsplit.replace(/^\ufeff/, '');
    const records = this.unsplit.split((this.delimiter ??= '\n'));
    this.unsplit = records.pop()!;
    this.everyLineHasCr &&= records.every((record) => record.endsWith('\r'));
    records.forEach(this.take);
    checkPathLength(this.unsplit);
    checkCount(this.paths.length + this.takenCount);
    if (this.emptyCount > MAX_PATHS)
      throw new NpathsError('the list has over 10 million empty records; the input must be a list of paths');
  }

  private readonly take = (record: Path): void => {
    checkPathLength(record);
    if (record !== '') this.paths.push(record);
    else this.emptyCount++;
  };

  private decode(isLast: boolean): string {
    this.encoding ??= this.encodingByMark();
    const bytes = this.undecoded;
    const utf8Length = isLast ? bytes.length : wholeCharacterLength(bytes);
    const length = this.encoding === 'utf8' ? utf8Length : bytes.length - (bytes.length % 2);
    const whole = bytes.subarray(0, length);
    this.undecoded = bytes.subarray(length);
    if (isLast && this.undecoded.length > 0) throw new NpathsError('the list is UTF-16 but ends inside a character');
    if (this.encoding === 'utf8') return fromBytes(whole);
    return (this.encoding === 'utf16be' ? whole.swap16() : whole).toString('utf16le');
  }

  private encodingByMark(): 'utf8' | 'utf16le' | 'utf16be' {
    const mark = this.undecoded.toString('hex', 0, 2);
    if (mark === 'fffe') return 'utf16le';
    return mark === 'feff' ? 'utf16be' : 'utf8';
  }
}

export function checkPathLength(path: Path): void {
  if (isLongerThan(path, MAX_PATH_BYTES)) throw tooLong(path);
}

function checkCount(count: number): void {
  if (count <= MAX_PATHS) return;
  throw new NpathsError(
    `the list is over the limit of ${withCommas(MAX_PATHS)} paths (10 million); pass it in batches`,
  );
}

function tooLong(path: Path): NpathsError {
  return new NpathsError(
    `${display(path.slice(0, 40))}...: path is too long (the limit is 64 KiB); the input must be a list of paths, not a file's content`,
  );
}
