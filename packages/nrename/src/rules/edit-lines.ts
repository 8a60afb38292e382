import {
  CONTROL_BY_LETTER,
  fromBytes,
  isPrintable,
  quoteWithEscapes,
  toBytes,
  type Path,
} from '@npaths/core/internal/paths';

const QUOTED = /^\$'(.*)'$/s;

/** A path that an editor might damage is written as `$'...'`, with escapes. */
export function toEditableLines(paths: readonly Path[]): Buffer {
  const isFragile = (path: Path): boolean => !isPrintable(path) || path !== path.trim() || QUOTED.test(path);
  return Buffer.from(paths.map((path) => `${isFragile(path) ? quoteWithEscapes(path) : path}\n`).join(''));
}

/** A BOM or a CR can only have come from the editor, since those in names were escaped. */
export function fromEditedLines(bytes: Buffer): Path[] {
  const lines = fromBytes(bytes)
    .replace(/^\ufeff/, '')
    .split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line) => {
    const quoted = QUOTED.exec(line)?.[1];
    if (quoted === undefined) return line;
    const unescaped = toBytes(quoted)
      .toString('latin1')
      .replace(/\\(?:x([0-9a-fA-F]{2})|(.))/gs, (_, hex: string | undefined, character: string) =>
        hex === undefined ? (CONTROL_BY_LETTER[character] ?? character) : String.fromCharCode(Number.parseInt(hex, 16)),
      );
    return fromBytes(Buffer.from(unescaped, 'latin1'));
  });
}
