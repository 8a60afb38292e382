import {
  checkMemory,
  Disk,
  isSpecialName,
  movesFromPaths,
  NpathsError,
  PathFilter,
  pathOf,
  pathRules,
  PlaceMap,
  Problems,
  shown,
  splitPath,
  type Path,
} from '@npaths/core/internal';
import type { Selection } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';
import { readMapFile, type MapRow } from './map-file.js';
import type { Proposal } from './rule.js';

export async function movesFromMap(invocation: RenameInvocation, file: Path, selection: Selection): Promise<Proposal> {
  const { operands } = invocation;
  if (operands.length > 0)
    throw new NpathsError(`--map takes no paths, got ${shown(operands[0]!)}; choose rows with --match`);
  const disk = new Disk();
  const problems = new Problems();
  const rows = new PlaceMap<MapRow>();
  const entries: Entry[] = [];
  const listed = await readMapFile(file, invocation);
  checkMemory(
    listed.map(({ from }) => from),
    'planned',
  );
  for (const row of listed) {
    const entry = disk.locate(splitPath(pathRules.fromNative(row.from)));
    if (isSpecialName(entry.name) || row.from.includes('\0'))
      problems.add(row.from, `cannot be moved (row ${row.number})`);
    else if (rows.add(entry.folder, entry.name, row)) entries.push(entry);
    else
      problems.add(
        row.from,
        `is listed twice, in rows ${rows.get(entry.folder, entry.name)!.number} and ${row.number}`,
      );
  }
  problems.throwIfAny();

  const filter = new PathFilter(invocation.options);
  const kept = entries.filter((entry) => filter.keeps(pathOf(entry)));
  const pairs = (await selection.choose(kept)).map((source) => ({
    source,
    to: rows.get(source.folder, source.name)!.to,
  }));
  return { moves: movesFromPaths(pairs, disk), disk };
}
