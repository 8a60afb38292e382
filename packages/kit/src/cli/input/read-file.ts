import { onPath, pathError, type Path } from '@npaths/core/internal/paths';
import { forEachBlock, withFile } from '@npaths/core/internal/system';

/** Reads a file that an option names. It may be a pipe or a device, so reading stops as soon as it passes the limit. */
export function readWholeFile(path: Path, limitBytes: number): Buffer {
  const blocks: Buffer[] = [];
  let length = 0;
  const keep = (bytes: Buffer): void => {
    length += bytes.length;
    if (length > limitBytes) throw pathError(path, `is too large (the limit is ${limitBytes / 2 ** 20} MiB)`);
    blocks.push(Buffer.from(bytes));
  };
  onPath(path, () => withFile(path, 'r', (fd) => forEachBlock(fd, keep)));
  return Buffer.concat(blocks);
}
