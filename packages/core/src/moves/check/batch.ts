import { accessSync, constants } from 'node:fs';
import type { Disk } from '../../files/disk.js';
import { nearestPresent, type Folder } from '../../files/folder.js';
import { whyUnusable, whyUnwritable } from '../../files/name-check.js';
import { forSystem, type Path } from '../../paths/bytes.js';
import { missingCause, Problems, shown } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { pathOf, withoutTrailingSlash } from '../../paths/name.js';
import { randomText } from '../../system/random.js';
import { parkingPrefix } from '../disk/hidden-names.js';
import { resolveConflicts, type ConflictOptions, type ConflictPolicy } from '../plan/conflicts.js';
import { folderMovedBy, foldersInvolved, foldersToMake, withoutStaying, type Move } from '../plan/move.js';
import { scheduleCopies, scheduleMoves } from '../plan/schedule.js';
import type { Operation, Stage } from '../plan/stage.js';
import { FinalPaths } from './final-paths.js';
import { addPruning, describeNewFolders } from './folder-attributes.js';
import { addRelinking } from './relative-links.js';
import type { IdenticalMoves } from './skip-identical.js';

export interface PlanOptions {
  readonly operation?: Operation;
  /** What `skipIdentical` has cancelled. */
  readonly identical?: IdenticalMoves;
  readonly onConflict?: ConflictPolicy;
  /** Told to the user after any conflict. */
  readonly conflictHint?: string;
  /** For a new folder, the sources' folders that it stands for. It gets their mode, owner and ACLs. */
  readonly folderModels?: ReadonlyMap<Folder, readonly Folder[]>;
  /** Make those folders even if they stay empty, and give them their times too. */
  readonly isWholeTree?: boolean;
  /** The folders to remove if they end up empty. */
  readonly prunable?: readonly Folder[];
  /** Keep relative symlinks leading to their files. */
  readonly keepsLinksWorking?: boolean;
  /** Where the run counts as started, if not in the working directory. */
  readonly here?: Folder;
  readonly companionOf?: ConflictOptions['companionOf'];
}

/** A batch that has been checked against the disk and put in order. */
export interface Batch {
  readonly operation: Operation;
  /** One for each path that was asked for, whether it changes or not. */
  readonly moves: readonly Move[];
  readonly backups: readonly Move[];
  readonly changeCount: number;
  /** Left alone because of a conflict. */
  readonly skippedCount: number;
  /** Left alone because their bytes are at their targets. */
  readonly identicalCount: number;
  readonly stages: readonly Stage[];
  readonly workingDirectory: Path;
  /** Differs if the batch moves the folder that it is run in. */
  readonly finalWorkingDirectory: Path;
  finalPath(move: Move): Path;
}

/** Plans the moves and checks them against the disk. It changes nothing, and throws all that is wrong at once. */
export function checkBatch(moves: readonly Move[], disk: Disk, options: PlanOptions): Batch {
  const problems = new Problems();
  moves.forEach((move) => checkMove(move, problems));
  problems.throwIfAny();

  const { operation = 'move', onConflict: policy = 'fail', conflictHint: hint, companionOf, folderModels } = options;
  const keepsSources = operation !== 'move';
  const { backups, skippedCount } = resolveConflicts(moves, { policy, keepsSources, hint, companionOf }, problems);
  problems.throwIfAny();

  const changing = withoutStaying(backups.length > 0 ? moves.concat(backups) : moves);
  // Numbers and backup suffixes make names longer.
  if (policy === 'number' || backups.length > 0) for (const move of changing) checkTarget(move, problems);
  const folders = keepsSources ? [...new Set(changing.map(({ folder }) => folder))] : [...foldersInvolved(changing)];
  const newFolders = foldersToMake(changing, options.isWholeTree ? folderModels?.keys() : []);
  checkPermissions([...folders, ...newFolders], problems);
  const copies = keepsSources ? withoutStaying(moves) : [];
  if (keepsSources) checkCopies(copies, operation, problems);
  const schedule = keepsSources
    ? scheduleCopies(copies, backups, newFolders, operation, problems)
    : scheduleMoves(changing, newFolders, parkingPrefix(randomText(8)), problems);
  problems.throwIfAny();
  if (options.keepsLinksWorking) addRelinking(moves, schedule, disk, keepsSources);
  if (folderModels) describeNewFolders(schedule, [...newFolders], folderModels, options.isWholeTree);

  const { here = disk.folderAt('') } = options;
  if (options.prunable?.length) addPruning(options.prunable, changing, schedule);
  const mayMoveFolders = folders.some(({ children }) => children.size > 0);
  const finalPaths = new FinalPaths(!mayMoveFolders ? [] : keepsSources ? backups : changing, schedule, disk);
  const carriers = [...(options.identical?.values() ?? [])];
  // A move that was cancelled as identical to another is not done if that other move is skipped.
  const notCarriedCount = carriers.filter((carrier) => carrier?.stays).length;
  return {
    operation,
    moves,
    backups,
    changeCount: changing.length,
    skippedCount: skippedCount + notCarriedCount,
    identicalCount: carriers.length - notCarriedCount,
    stages: schedule.stages,
    workingDirectory: here.path,
    finalWorkingDirectory: schedule.finalPath(here),
    finalPath: (move) => finalPaths.of(move),
  };
}

function checkMove(move: Move, problems: Problems): void {
  const { source } = move;
  if (!source.folder.has(source.name))
    problems.add(pathOf(source), missingCause(pathOf(source)), undefined, 'NPATHS_NOT_FOUND');
  else if (!move.stays) checkTarget(move, problems);
}

function checkTarget(move: Move, problems: Problems): void {
  const reason = whyUnusable(move);
  if (reason !== undefined) problems.add(pathOf(move.source), reason);
}

function checkPermissions(folders: readonly Folder[], problems: Problems): void {
  for (const folder of new Set(folders.map(nearestPresent))) {
    const reason = whyUnwritable(folder);
    if (reason !== undefined)
      problems.add(withoutTrailingSlash(folder.prefix) || '.', reason, undefined, 'NPATHS_SYSTEM');
  }
}

/** What only copies and links can get wrong, as far as the plan can tell. */
function checkCopies(copies: readonly Move[], operation: 'copy' | 'link', problems: Problems): void {
  const copiedFolders = new Map(copies.map((move) => [folderMovedBy(move), move]));
  copiedFolders.delete(undefined);
  const copiedAbove = (start: Folder): Move | undefined => {
    for (let folder: Folder | undefined = start; folder && copiedFolders.size > 0; folder = folder.parent)
      if (copiedFolders.has(folder)) return copiedFolders.get(folder);
    return undefined;
  };
  for (const move of copies) {
    const path = pathOf(move.source);
    const [holdsSource, holdsTarget] = [copiedAbove(move.source.folder), copiedAbove(move.folder)];
    const hint = 'A folder is copied whole. List either folders or files, as -R does without --dirs.';
    if (holdsSource) problems.add(path, `is inside ${shown(pathOf(holdsSource.source))}, which is copied too`, hint);
    else if (holdsTarget === move) problems.add(path, `cannot be copied into itself, to ${shown(pathOf(move))}`);
    else if (holdsTarget)
      problems.add(path, `cannot be copied into ${shown(pathOf(holdsTarget.source))}, which is copied too`, hint);
    else if (operation === 'link' && move.source.folder.device() !== move.folder.device())
      problems.add(
        path,
        `cannot be linked to ${shown(pathOf(move))}, on another filesystem`,
        'Use --copy instead of --link.',
      );
    else if (operation === 'copy') problems.attempt(path, () => checkReadable(path));
  }
}

function checkReadable(path: string): void {
  try {
    accessSync(forSystem(path), constants.R_OK);
  } catch (error) {
    // A symlink is copied as it is, wherever it leads.
    if (!statIfExists(path)?.isSymbolicLink()) throw error;
  }
}
