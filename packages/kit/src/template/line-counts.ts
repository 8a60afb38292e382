import { countLines, FileBlocks } from '@npaths/content';
import type { Path } from '@npaths/core/internal';

/** This file is loaded on demand, as it brings in the readers of text. */
export async function countLinesOf(path: Path): Promise<string> {
  return String(await countLines(FileBlocks.open(path), path));
}
