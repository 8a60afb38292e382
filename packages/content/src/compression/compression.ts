import type { Path } from '@npaths/core/internal';

export interface Compression {
  readonly name: string;
  readonly extension: string;
  /** Matches the first bytes of the data, in hexadecimal. */
  readonly magic: RegExp;
  /** For a format that is read and written by the system's program of that name, and not by Node. */
  readonly program?: {
    /** The Debian package, for the error when it is missing. */
    readonly packageName: string;
    readonly decompress: readonly string[];
    /** Makes it write FILE.extension for each FILE, and keep FILE. */
    readonly compress: readonly string[];
  };
}

/** How many bytes `compressionOfData` needs. */
export const MAGIC_BYTES = 10;

const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', extension: '.gz', magic: /^1f8b08/ },
  {
    name: 'xz',
    extension: '.xz',
    magic: /^fd377a585a00/,
    program: { packageName: 'xz-utils', decompress: ['-dc'], compress: ['-zkq'] },
  },
  {
    name: 'zstd',
    extension: '.zst',
    // The data may start with a skippable frame, which has 16 magic numbers (RFC 8878, section 3.1.2).
    magic: /^(28b52ffd|5.2a4d18)/,
    // Without --memory, it refuses what `zstd --long=31` made.
    program: { packageName: 'zstd', decompress: ['-dcq', '--memory=2048MB'], compress: ['-zkq'] },
  },
  {
    name: 'bzip2',
    extension: '.bz2',
    magic: /^425a683[1-9](314159265359|177245385090)/,
    program: { packageName: 'bzip2', decompress: ['-dc'], compress: ['-zk'] },
  },
];

/** The compression that an output's name asks for. */
export function compressionOfName(name: Path): Compression | undefined {
  const extension = name.slice(name.lastIndexOf('.')).toLowerCase();
  return COMPRESSIONS.find((compression) => compression.extension === extension);
}

/** The compression of the data that starts with these bytes. */
export function compressionOfData(start: Buffer): Compression | undefined {
  const hex = start.toString('hex', 0, MAGIC_BYTES);
  return COMPRESSIONS.find(({ magic }) => magic.test(hex));
}

/** Reads on from "reading it" or "writing it". */
export function describeMissingProgram({ name, program }: Compression, cause: string): string {
  return `needs the program ${name}, which ${cause}; install the package ${program!.packageName}`;
}
