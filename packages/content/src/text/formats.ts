import { pathError, type Path } from '@npaths/core/internal';

/** A format that is not text, and that is read from one index or header, so that two cannot be put end to end. */
export interface Format {
  /** Matches the first bytes, read as Latin-1. */
  readonly magic: RegExp;
  readonly name: string;
  readonly extensions: string;
  /** How to get text from it. */
  readonly advice?: string;
}

export const FORMAT_BYTES = 2048;

const SAVE = 'save each sheet as CSV first';
const EXPORT = 'export it as CSV first';
const UNPACK = 'unpack it first';
const BINARY_NAME = /\.(xls[xmb]|ods|parquet|sqlite3?|zip)$/i;

// A magic of letters alone could be the start of a header, as in `PAR1,PAR2`.
const FORMATS: readonly Format[] = [
  { magic: /^PK\x03\x04[^]*xl\//, name: 'an Excel workbook', extensions: 'xlsx xlsm xlsb zip', advice: SAVE },
  {
    magic: /^PK\x03\x04[^]*opendocument\.spread/,
    name: 'an OpenDocument spreadsheet',
    extensions: 'ods',
    advice: SAVE,
  },
  { magic: /^PK(\x03\x04|\x05\x06)/, name: 'a zip archive', extensions: 'zip xlsx docx pptx odt epub', advice: UNPACK },
  { magic: /^7z\xbc\xaf\x27\x1c/, name: 'a 7z archive', extensions: '7z', advice: UNPACK },
  { magic: /^Rar!\x1a\x07/, name: 'a RAR archive', extensions: 'rar', advice: UNPACK },
  { magic: /^[^]{257}ustar(\0| {2}\0)/, name: 'a tar archive', extensions: 'tar', advice: UNPACK },
  { magic: /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, name: 'an Office file', extensions: 'xls doc ppt', advice: SAVE },
  { magic: /^PAR1[\0-\x08\x0e-\x1f]/, name: 'a Parquet file', extensions: 'parquet', advice: EXPORT },
  { magic: /^ARROW1\0\0/, name: 'an Arrow file', extensions: 'arrow feather', advice: EXPORT },
  { magic: /^\x89HDF\r\n\x1a\n/, name: 'an HDF5 file', extensions: 'h5 hdf5 nc', advice: EXPORT },
  { magic: /^SQLite format 3\0/, name: 'an SQLite database', extensions: 'db sqlite sqlite3', advice: EXPORT },
  { magic: /^%PDF-\d\.\d/, name: 'a PDF', extensions: 'pdf', advice: 'extract its text first' },
  { magic: /^\0\0[^]{2}ftyp/, name: 'an MP4 or HEIF file', extensions: 'mp4 m4a m4b m4v mov 3gp heic heif avif cr3' },
  { magic: /^\x1a\x45\xdf\xa3/, name: 'a Matroska file', extensions: 'mkv mka webm' },
  { magic: /^RIFF[^]{4}(WAVE|AVI |WEBP)/, name: 'a WAV, AVI or WebP file', extensions: 'wav avi webp' },
  { magic: /^fLaC[\0\x80]/, name: 'a FLAC file', extensions: 'flac' },
  { magic: /^\xff\xd8\xff/, name: 'a JPEG picture', extensions: 'jpg jpeg' },
  { magic: /^\x89PNG\r\n/, name: 'a PNG picture', extensions: 'png' },
  { magic: /^GIF8[79]a[^]{0,7}[\0-\x08]/, name: 'a GIF picture', extensions: 'gif' },
  { magic: /^BM[^]{4}\0{4}/, name: 'a BMP picture', extensions: 'bmp' },
  { magic: /^(II\*\0|MM\0\*)/, name: 'a TIFF or raw picture', extensions: 'tif tiff dng cr2 nef arw' },
];

export function formatOfData(start: Buffer): Format | undefined {
  const bytes = start.toString('latin1', 0, FORMAT_BYTES);
  return FORMATS.find(({ magic }) => magic.test(bytes));
}

/** Refuses to write text under a name that promises something else. */
export function checkTextName(path: Path): void {
  const extension = BINARY_NAME.exec(path)?.[0];
  if (extension)
    throw pathError(path, `would hold plain text, not a ${extension} file; name it .csv or .txt, and convert that`);
}
