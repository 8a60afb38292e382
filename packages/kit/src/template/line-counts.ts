import { statSync } from 'node:fs';
import { countLines, FileBlocks } from '@npaths/content';
import { forSystem, pathOf, unwatched, type Path } from '@npaths/core/internal';
import type { Entry } from './context.js';
import { checkRegularFile, factsOf } from './facts.js';

/** Sets what `linesOf` gives or throws. This file is loaded on demand, as it brings in the decompressors. */
export async function loadLineCounts(entries: readonly Entry[]): Promise<void> {
  const count = async (path: Path): Promise<number> => {
    checkRegularFile(statSync(forSystem(path)));
    return countLines(FileBlocks.open(path, { watcher: unwatched, done: 0, total: 0 }), path);
  };
  for (const entry of entries)
    if (!entry.facts?.has('lines'))
      factsOf(entry).set('lines', await count(pathOf(entry)).catch((error: unknown) => error));
}
