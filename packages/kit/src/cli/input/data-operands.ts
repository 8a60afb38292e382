import type { Path } from '@npaths/core/internal/paths';
import { keepHeapSmall, MANY_FILES } from '@npaths/core/internal/system';
import type { Entry } from '../../template/context.js';
import { readPaths } from './input.js';
import type { Invocation } from '../process/invocation.js';

/** For commands that read content: `-R` leaves out folders and links to them. */
export async function readFilePaths(invocation: Invocation, operands?: readonly Path[]): Promise<readonly Path[]> {
  const paths = await readPaths(invocation, operands, { contentOnly: true });
  if (paths.length > MANY_FILES) keepHeapSmall(paths.length);
  return paths;
}

/** The operand `-` is the data on stdin. In a list, and as `./-`, it is a file like any other. */
export function isStdinOperand({ operands }: Invocation, { dir, name }: Entry): boolean {
  return dir === '' && name === '-' && operands.includes('-');
}
