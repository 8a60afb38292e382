import {
  byPlace,
  getOrAdd,
  groupBy,
  mapEach,
  Move,
  onPath,
  PlaceMap,
  readNames,
  sortNaturally,
  type Folder,
  type Located,
  type Path,
} from '@npaths/core/internal';
import { isPadded, padNumber } from '@npaths/kit/numbers';
import { Destination, type Scope } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Rule } from './rule.js';

// Six digits or more are a date, which is not to be counted up.
const GENERATION = /^(.+)\.(?!0+(?:\.|$))(\d{1,5})(\.(?:gz|bz2|xz|zst|lz4|lzma|lz|Z|zip|br))?$/s;

export function rotateRule({ into }: Options, scope: Scope): Rule {
  const destination = new Destination({ into }, scope);
  return async (entries, disk) => {
    await destination.load(entries);
    const listed = byPlace(entries);
    const current = entries.filter(({ folder, name }) => !listed.get(folder, baseOf(name)));
    const targets = new PlaceMap<Located>();
    const older: Located[] = [];
    const generations = new Map<Folder, Map<Path, Path[]>>();
    mapEach(current, (entry) => {
      const target = disk.locate(destination.spell({ entry, name: `${entry.name}.1` }));
      targets.set(entry.folder, entry.name, target);
      // With --into, earlier generations may be in either folder.
      for (const { dir, folder } of [entry, target]) {
        for (const name of getOrAdd(generations, folder, () => generationsIn(folder)).get(entry.name) ?? []) {
          const isNew = targets.add(folder, name, { ...target, name: nextGeneration(name) });
          if (isNew && !listed.get(folder, name)) older.push({ dir, folder, name });
        }
      }
    });
    const sources = [...entries, ...sortNaturally(older, ({ dir, name }) => dir + name)];
    const moves = sources.map((source) => new Move(source, targets.get(source.folder, source.name) ?? source));
    return { moves, disk, listedCount: entries.length };
  };
}

function generationsIn(folder: Folder): Map<Path, Path[]> {
  return groupBy(folder.state === 'present' ? onPath(folder.path, () => readNames(folder.prefix || '.')) : [], baseOf);
}

/** The log that this is an older generation of, or no name at all. */
function baseOf(name: Path): Path {
  return GENERATION.exec(name)?.[1] ?? '';
}

function nextGeneration(name: Path): Path {
  const [, base, digits = '', extension = ''] = GENERATION.exec(name)!;
  return `${base}.${padNumber(Number(digits) + 1, isPadded(digits) ? digits.length : 0)}${extension}`;
}
