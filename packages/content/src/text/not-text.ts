import { pathError, type Path } from '@npaths/core/internal/paths';

interface Format {
  /** Matches the first bytes, read as Latin-1. */
  readonly magic: RegExp;
  /** For a format that is known by its name too, once the magic fits. */
  readonly extension?: RegExp;
  readonly name: string;
  readonly advice: string;
}

const SNIFFED_BYTES = 2048;
const SAVE_AS_CSV = 'save each sheet as CSV first';
const EXPORT_AS_CSV = 'export it as CSV first';
const TAR_MAGIC_AT = 257;
const MIN_CONTROL_KINDS = 8;
/** Random bytes have twice as many. */
const MIN_CONTROL_SHARE = 0.05;

// A magic of letters alone could be the start of a header, as in `PAR1,PAR2`.
const FORMATS: readonly Format[] = [
  { magic: /^PK\x03\x04[^]*xl\//, name: 'an Excel workbook', advice: SAVE_AS_CSV },
  { magic: /^PK\x03\x04/, extension: /\.xls[xmb]$/i, name: 'an Excel workbook', advice: SAVE_AS_CSV },
  { magic: /^PK\x03\x04[^]*opendocument\.spreadsheet/, name: 'an OpenDocument spreadsheet', advice: SAVE_AS_CSV },
  { magic: /^PK(\x03\x04|\x05\x06|\x07\x08)/, name: 'a zip archive', advice: 'unpack it first' },
  { magic: /^7z\xbc\xaf\x27\x1c/, name: 'a 7z archive', advice: 'unpack it first' },
  { magic: /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, name: 'an Office file such as .xls', advice: SAVE_AS_CSV },
  { magic: /^PAR1[\0-\x08\x0e-\x1f]/, name: 'a Parquet file', advice: EXPORT_AS_CSV },
  { magic: /^ARROW1\0\0/, name: 'an Arrow file', advice: EXPORT_AS_CSV },
  { magic: /^\x89HDF\r\n\x1a\n/, name: 'an HDF5 file', advice: EXPORT_AS_CSV },
  {
    magic: /^SQLite format 3\0/,
    name: 'an SQLite database',
    advice: 'export a table first, with sqlite3 -csv -header',
  },
  { magic: /^%PDF-\d\.\d/, name: 'a PDF', advice: 'extract its text first' },
  { magic: /^\0\x05\x16\x07/, name: 'an AppleDouble file', advice: 'leave it out' },
];
const BINARY_NAME = /\.(xls[xmb]|ods|parquet|sqlite3?|zip)$/i;

/** What the file is and what to do, if it starts as a known format that is not text. */
export function describeFormat(start: Buffer, path: Path): string | undefined {
  const bytes = start.toString('latin1', 0, SNIFFED_BYTES);
  const format = FORMATS.find(({ magic, extension }) => magic.test(bytes) && (extension?.test(path) ?? true));
  return format && `is ${format.name}, not text; ${format.advice}`;
}

/** For other data that can be no table. Text has a few kinds of control character at most, such as NUL for padding. */
export function describeBinary(start: Buffer): string | undefined {
  if (!start.includes(0)) return undefined;
  if (start.toString('latin1', TAR_MAGIC_AT, TAR_MAGIC_AT + 5) === 'ustar')
    return 'is a tar archive, not text; unpack it first';
  const controls = start.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20));
  const isBinary = new Set(controls).size >= MIN_CONTROL_KINDS && controls.length >= start.length * MIN_CONTROL_SHARE;
  return isBinary ? `is binary data, not text; ${EXPORT_AS_CSV}` : undefined;
}

/** Refuses to write text under a name that promises something else. */
export function checkTextName(path: Path): void {
  const extension = BINARY_NAME.exec(path)?.[0];
  if (extension)
    throw pathError(path, `would hold plain text, not a ${extension} file; name it .csv or .txt, and convert that`);
}
