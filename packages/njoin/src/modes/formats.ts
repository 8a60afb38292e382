// What njoin with no mode makes of files that are no tables: pieces of one file, compressed files, or whole files.
import {
  compressionOfData,
  compressionOfName,
  detectEncoding,
  formatOfData,
  isUtf8Start,
  LF,
  type Compression,
  type Format,
} from '@npaths/content';
import { groupBy, pathError, readAt, shown, withOpenFile, type FileSystem } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';

/** What the first bytes of an input show. */
export interface Content {
  readonly input: Input;
  readonly compression: Compression | undefined;
  readonly format: Format | undefined;
  readonly isText: boolean;
}

// The lowest number must have a zero, or be a part's: log.2023 and log.2025 are no pieces.
const PIECE = /^(.*\.part)(\d{1,6})(\.[^.]+|)$|^(.*\.)(\d{3}|00\d{2,4})$/is;
const SPLIT_NAME = /^x[a-z\d]{2,}$/;
const TEXT_NAME = /\.(txt|log|[ct]sv)$/i;
const START_BYTES = 512;
const AS_THEY_ARE = '--bytes joins them as they are';

/** Refuses pieces named as `.001` or `.part1` are, if one before the last is missing. */
export function checkPieces(inputs: readonly Input[]): void {
  const pieces = inputs.flatMap(({ entry: { dir, name } }) => {
    const [start, digits, end = ''] =
      PIECE.exec(name)
        ?.slice(1)
        .filter((group) => group !== undefined) ?? [];
    return digits === undefined ? [] : { dir, start: start!, digits, end };
  });
  for (const series of groupBy(pieces, ({ start, end }) => `${start}/${end}`).values()) {
    const numbers = new Set(series.map(({ digits }) => Number(digits)));
    const lowest = series.reduce((one, other) => (Number(other.digits) < Number(one.digits) ? other : one));
    const { dir, start, digits, end } = lowest;
    if (start.endsWith('.') && !digits.startsWith('0')) continue;
    let missing = numbers.has(0) ? 0 : 1;
    while (numbers.delete(missing)) missing++;
    if (numbers.size === 0) continue;
    const name = start + String(missing).padStart(digits.startsWith('0') ? digits.length : 0, '0') + end;
    throw pathError(dir + name, `is missing from the pieces, so the result would be damaged; ${AS_THEY_ARE}`);
  }
}

/** Whether the files are texts that were each saved with an encoding of their own, which the pieces of one are not. */
export async function areSavedApart(inputs: readonly Input[], fileSystem: FileSystem): Promise<boolean> {
  if (inputs.length < 2 || !inputs.every(({ isRereadable }) => isRereadable)) return false;
  const kindOf = ({ path }: Input): Promise<string> =>
    withOpenFile(fileSystem, { path }, async (file) => {
      const block = Buffer.allocUnsafe(START_BYTES);
      const start = block.subarray(0, await readAt(fileSystem, file, block, 0));
      const { encoding, bomLength } = detectEncoding(start);
      if (bomLength > 0) return encoding;
      return start.length > 1 && !start.includes(0) && isUtf8Start(start, false) && start.includes(LF) ? 'plain' : '';
    });
  const hasBom = (kind: string): boolean => kind !== '' && kind !== 'plain';
  const [first, areNamed] = [await kindOf(inputs[0]!), inputs.every(({ path }) => TEXT_NAME.test(path))];
  if (!areNamed && !hasBom(first)) return false;
  const later: string[] = [];
  await fileSystem.forEach(inputs.slice(1), async (input) => later.push(await kindOf(input)));
  // Any data may start as a BOM does, so under other names all must have one.
  return areNamed ? later.some(hasBom) || (first.startsWith('utf-16') && later.includes('plain')) : later.every(hasBom);
}

export function contentOf(input: Input, start: Buffer): Content {
  const isText = !/[\0-\x06\x0e-\x19]/.test(start.toString('latin1', 0, START_BYTES));
  return { input, compression: compressionOfData(start), format: formatOfData(start), isText };
}

/** Refuses two whole files of a format that programs read from one header. A piece may start as one by chance. */
export function checkWholeFiles(contents: readonly Content[]): void {
  const areAllWhole = contents.every(
    ({ format, input: { entry } }) =>
      format && format === contents[0]!.format && !PIECE.test(entry.name) && !SPLIT_NAME.test(entry.name),
  );
  const [first, second] = contents.filter(({ format, input: { path } }) => {
    const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
    return areAllWhole || format?.extensions.split(' ').includes(extension);
  });
  if (first === undefined || second === undefined) return;
  const cause = `is ${second.format!.name} of its own, and would not show behind ${shown(first.input.path)}`;
  throw pathError(second.input.path, `${cause}; merge them with a program for that format, or else ${AS_THEY_ARE}`);
}

/** Whether compressed inputs are unpacked, and whether the result is compressed already. `output` is '' for stdout. */
export function planCompression(
  contents: readonly Content[],
  output: string,
  hasBetween: boolean,
): { decompresses: boolean; isVerbatim: boolean } {
  const packed = contents.filter(({ compression }) => compression);
  const wanted = compressionOfName(output);
  const isNamed = ({ input }: Content): boolean => compressionOfName(input.path) !== undefined;
  const areNamed = packed.every(isNamed);
  // The later pieces of a compressed file look like noise.
  const arePieces = contents.some((one) => !one.compression && !one.isText && (isNamed(one) || !areNamed));
  const format = contents[0]?.compression;
  if (packed.length === 0 || arePieces)
    return { decompresses: false, isVerbatim: format !== undefined && format === wanted };
  // Such files can be put end to end, unless the output's name is that of their content.
  const areAlike = !hasBetween && contents.every(({ compression }) => compression === format);
  const extension = /\.[^./]+$/.exec(output)?.[0];
  const namesContent =
    areNamed &&
    extension !== undefined &&
    (TEXT_NAME.test(output) || contents[0]!.input.entry.name.includes(`${extension}.`));
  const isVerbatim = areAlike && (wanted ? wanted === format : !namesContent);
  return { decompresses: !isVerbatim, isVerbatim };
}
