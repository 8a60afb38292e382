import { posix } from 'node:path';
import type { Disk, Place } from '../../files/disk.js';
import { withParents } from '../../files/kept-copy.js';
import type { Path } from '../../paths/bytes.js';
import { onPath, Problems, shown } from '../../paths/errors.js';
import { readLink } from '../../paths/inspect.js';
import { asDir, isAbsolute, pathOf, splitPath } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { once } from '../../system/lazy.js';
import { bySource, type Move } from '../plan/move.js';
import type { Schedule } from '../plan/schedule.js';
import { joinPath, type RelinkStage } from '../plan/stage.js';

/** Gives a new text to each listed relative symlink that the moves would break. A copy keeps its text, so it is refused. */
export function addRelinking(moves: readonly Move[], schedule: Schedule, disk: Disk, keepsSources: boolean): void {
  const moveAt = once(() => bySource(moves));
  const filledFolders = once(() => new Set([...new Set(moves.map(({ folder }) => folder))].flatMap(withParents)));
  const finalPath = ({ folder, name }: Place): Path => joinPath(schedule.finalPath(folder), name);
  const problems = new Problems();
  const links: RelinkStage['links'][number][] = [];

  for (const link of moves) {
    const { source } = link;
    if (!source.folder.hasLink(source.name) || (keepsSources && link.stays)) continue;
    const before = pathRules.fromNative(onPath(pathOf(source), () => readLink(source.folder.prefix + source.name)));
    const target = disk.locate(splitPath(asDir(source.folder.path) + before));
    if (isAbsolute(before) || !target.folder.has(target.name)) continue;

    const folder = schedule.finalPath(link.folder);
    const [oldPath, newPath] = [
      joinPath(target.folder.path, target.name),
      finalPath(moveAt().get(target.folder, target.name) ?? target),
    ];
    const reached = posix.join(folder, before).replace(/(?<=.)\/$/, '');
    const isUndisturbed = folder === source.folder.path && (keepsSources || newPath === oldPath);
    if (isUndisturbed || [posix.normalize(newPath), keepsSources && oldPath].includes(reached)) continue;
    // The files of a folder may be moved one by one, and the folder made anew.
    if (target.folder.hasSubfolder(target.name) && filledFolders().has(disk.folderAt(reached))) continue;

    if (!keepsSources)
      links.push({ path: finalPath(link), before, after: posix.relative(`/${folder}`, `/${newPath}`) || '.' });
    else
      problems.add(
        pathOf(source),
        `is a relative symlink, and its copy would not lead to ${shown(before)}`,
        '--type f leaves links out.',
      );
  }
  problems.throwIfAny();
  if (links.length > 0) schedule.stages.push({ kind: 'relink', links });
}
