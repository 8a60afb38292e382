// What the journal has to know of folders, in order to make them as their models are, or again as they were.
import { lstatSync } from 'node:fs';
import type { Folder } from '../../files/folder.js';
import { forSystem } from '../../paths/bytes.js';
import { onPath } from '../../paths/errors.js';
import { seconds } from '../../system/file-system.js';
import { folderMovedBy, type Move } from '../plan/move.js';
import type { Schedule } from '../plan/schedule.js';
import type { FolderChange, FolderStage } from '../plan/stage.js';

/** `folders` are those of the schedule's `make` stage. */
export function describeNewFolders(
  { stages }: Schedule,
  folders: readonly Folder[],
  models: ReadonlyMap<Folder, readonly Folder[]>,
  withTimes: boolean = false,
): void {
  const changes = stages.find((stage): stage is FolderStage => stage.kind === 'make')?.folders ?? [];
  folders.forEach((folder, index) => {
    const all = models.get(folder)?.map((model) => ({ ...attributesOf(model), like: model.path }));
    if (all === undefined) return;
    // Where trees merge, the folder is no more open than any of its models.
    const mode = all.reduce((common, one) => common & (one.mode | 0o700), all[0]!.mode);
    const { owner, times, like } = all.find((one) => one.mode === mode) ?? all[0]!;
    changes[index] = { path: changes[index]!.path, mode, owner, like, times: withTimes ? times : undefined };
  });
}

/** Lists the folders deepest first. Those that are not empty when the time comes are left. */
export function addPruning(prunable: readonly Folder[], moves: readonly Move[], schedule: Schedule): void {
  const moved = new Set(moves.map(folderMovedBy));
  const folders = prunable
    .filter((folder) => !moved.has(folder))
    .map((folder) => ({ path: schedule.finalPath(folder), ...attributesOf(folder) }))
    .sort((one, other) => other.path.length - one.path.length);
  if (folders.length > 0) schedule.stages.push({ kind: 'remove', folders });
}

function attributesOf({ path }: Folder): Required<Pick<FolderChange, 'mode' | 'owner' | 'times'>> {
  const { mode, uid, gid, atimeNs, mtimeNs } = onPath(path, () => lstatSync(forSystem(path), { bigint: true }));
  return {
    mode: Number(mode) & 0o7777,
    owner: [Number(uid), Number(gid)],
    times: [seconds(atimeNs), seconds(mtimeNs)],
  };
}
