import { forEachBlock } from '@npaths/core/internal/system';
import { detectEncoding } from './encoding.js';
import { PlainLineScanner } from './scanner.js';

/** A last line without a newline counts too. */
export function countLines(fd: number): number {
  let scanner: PlainLineScanner | undefined;
  let count = 0;
  let isInLine = false;
  forEachBlock(fd, (block) => {
    scanner ??= new PlainLineScanner(detectEncoding(block).encoding);
    isInLine = scanner.scan(block, 0, block.length, Infinity) !== block.length;
    count += scanner.found;
  });
  return count + Number(isInLine);
}
