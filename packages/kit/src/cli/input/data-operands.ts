import type { Path, RecordTaker } from '@npaths/core/internal/paths';
import { listFolder, readList } from './input.js';
import type { Invocation } from '../process/invocation.js';

/** To be deleted: use `readList`. */
export async function readFilePaths(invocation: Invocation, operands?: readonly Path[]): Promise<readonly Path[]> {
  return (await readList(invocation, { use: 'content', operands })).paths;
}

/** To be deleted: use `readList`. */
export async function readPaths(
  invocation: Invocation,
  operands?: readonly Path[],
  more?: { onHidden?: (path: Path) => void; takeRecords?: RecordTaker },
): Promise<readonly Path[]> {
  const use = 'by' in invocation.options || 'by-content' in invocation.options ? 'groups' : 'names';
  return (await readList(invocation, { use, operands, ...more })).paths;
}

/** To be deleted: use `listFolder`. */
export async function walkFolder(folder: Path, options?: { dirs?: boolean }): Promise<readonly Path[]> {
  return (await listFolder(folder, options)).paths;
}
