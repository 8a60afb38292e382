const RAW_PROFILE = /^(tEXt|zTXt)Raw profile type (?:exif|APP1)\0/i;
const MAX_PROFILE_BYTES = 16 * 1024 * 1024;

/**
 * The EXIF in a text chunk of a PNG, where ImageMagick and others put it as hex digits before PNG had a chunk for it.
 * ExifReader reads only one of the forms in use.
 */
export function exifInTextChunk(chunk: Buffer): Buffer | undefined {
  // Between its length and its checksum.
  const content = chunk.subarray(4, -4);
  const [header, type] = RAW_PROFILE.exec(content.toString('latin1', 0, 32)) ?? [];
  if (header === undefined) return undefined;
  const text =
    type === 'zTXt'
      ? process
          .getBuiltinModule('node:zlib')
          .inflateSync(content.subarray(header.length + 1), { maxOutputLength: MAX_PROFILE_BYTES })
      : content.subarray(header.length);
  // Its first lines are a name and a length.
  const digits = text
    .toString('latin1')
    .replace(/^\s*\w+\s+\d+\s/, '')
    .replace(/\s/g, '');
  const bytes = Buffer.from(digits, 'hex');
  const tiffStart = bytes.toString('latin1', 0, 16).search(/II\*\0|MM\0\*/);
  return tiffStart === -1 ? undefined : bytes.subarray(tiffStart);
}
