import { statSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '@npaths/core/internal/paths';

/** The exact stats of what a path leads to, or nothing if it leads nowhere. */
export function statIfPossible(path: Path): BigIntStats | undefined {
  try {
    return statSync(forSystem(path), { bigint: true });
  } catch {
    return undefined;
  }
}
