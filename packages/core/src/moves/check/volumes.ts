// A path may lead to another disk later: an unmounted drive leaves an empty folder behind, and a card's mount point
// serves the next card too. Device numbers change at each mount, so a folder is known by its filesystem and birth.
import type { BigIntStats } from 'node:fs';
import { nearestPresent, type Folder } from '../../files/folder.js';
import { withParents } from '../../files/kept-copy.js';
import type { Path } from '../../paths/bytes.js';
import { statIfExists } from '../../paths/inspect.js';
import { asDir } from '../../paths/name.js';
import { platform } from '../../platform/index.js';
import { groupBy } from '../../system/collections.js';
import type { KnownFolder, KnownVolumes } from '../journal/format.js';
import { foldersInvolved, withoutStaying } from '../plan/move.js';
import type { Batch } from './batch.js';

export type Sameness = 'same' | 'other' | 'unknown';

/** The volumes on which a batch changes names, and on each the folder that holds all that arrives there. */
export function recordVolumes({ moves, operation }: Batch): KnownVolumes {
  const changing = withoutStaying(moves);
  const arrivals = changing.filter(({ folder, source }) => folder !== source.folder || operation !== 'move');
  const targets = new Set(arrivals.map(({ folder }) => nearestPresent(folder)));
  const changed = operation === 'move' ? Array.from(foldersInvolved(changing), nearestPresent) : [...targets];
  const volumes = new Set(changed.map(volumeOf));
  return {
    // The root is always there, and is a new filesystem each time that a container is started.
    volumes: [...volumes].filter(({ path }) => path !== '/').flatMap(({ path }) => describe(path) ?? []),
    targets: [...groupBy([...targets], volumeOf).values()].flatMap((some) => describe(commonFolder(some).path) ?? []),
  };
}

/** A folder that is gone counts as another. */
export function compareFolder(known: KnownFolder): Sameness {
  const now = describe(known.path);
  if (now === undefined || (now.type && known.type && now.type !== known.type)) return 'other';
  if (now.birth === undefined || known.birth === undefined) return 'unknown';
  return now.birth === known.birth ? 'same' : 'other';
}

export function isMounted(volume: KnownFolder): boolean {
  const sameness = compareFolder(volume);
  if (sameness !== 'unknown') return sameness === 'same';
  const dir = asDir(volume.path);
  const [top, above] = [statIfExists(dir), statIfExists(`${dir}..`)];
  // Nothing is above the top of a drive on Windows.
  return top?.dev !== above?.dev || top?.ino === above?.ino;
}

function describe(path: Path): KnownFolder | undefined {
  try {
    // With a slash at the end, an automounter mounts the volume first.
    const dir = asDir(path);
    const [{ type, keepsInodes }, stats] = [platform.volumeAt(dir), statIfExists(dir)];
    if (stats === undefined) return undefined;
    // A volume that numbers its files anew may also make up the times of its top folder at each mount.
    return { path, type, birth: keepsInodes && hasBirthTime(stats) ? String(stats.birthtimeNs) : undefined };
  } catch {
    return undefined;
  }
}

/** Node gives 0 if the filesystem has none, and the ctime of every file if the kernel cannot be asked. */
function hasBirthTime(stats: BigIntStats): boolean {
  const differ = (one: BigIntStats | undefined): boolean => one?.birthtimeNs !== one?.ctimeNs;
  return stats.birthtimeNs !== 0n && (differ(stats) || differ(statIfExists('/')));
}

function volumeOf(folder: Folder): Folder {
  while (folder.parent !== undefined && folder.parent.device() === folder.device()) folder = folder.parent;
  return folder;
}

function commonFolder(folders: readonly Folder[]): Folder {
  return folders.reduce((common, folder) => {
    const above = withParents(folder);
    return withParents(common).find((one) => above.includes(one)) ?? common;
  });
}
