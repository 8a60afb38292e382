import type { Path } from '../../paths/bytes.js';
import type { Located } from '../../paths/disk.js';
import { hasSteps } from '../plan/stage.js';
import type { Batch } from '../prepare/prepare.js';

/**
 * How the user spelled each folder, by its absolute path, if the steps then tell all the changes of the batch in their
 * order. That holds for most batches, and spares the journal a second copy of every name.
 */
export function folderSpellings({ stages, moves, backups, movesAncestors }: Batch): Map<Path, Path> | undefined {
  const [stage, ...others] = stages.filter(hasSteps);
  if (stage?.kind !== 'move' || others.length > 0 || backups.length > 0 || movesAncestors) return undefined;
  const spellings = new Map<Path, Path>();
  let last: Located | undefined;
  const isSpelledAsBefore = (place: Located): boolean => {
    if (place.folder === last?.folder) return place.dir === last.dir;
    last = place;
    if (!spellings.has(place.folder.path)) spellings.set(place.folder.path, place.dir);
    return spellings.get(place.folder.path) === place.dir;
  };
  let count = 0;
  const fits = moves.every(
    (move) =>
      move.stays ||
      (stage.sources![count++] === move.source && isSpelledAsBefore(move.source) && isSpelledAsBefore(move)),
  );
  return fits && count === stage.steps.length ? spellings : undefined;
}
