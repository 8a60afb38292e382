import type { Path } from '../../paths/bytes.js';
import type { Disk } from '../../paths/disk.js';
import { missingCause, plural, Problems, shown } from '../../paths/errors.js';
import { nearestPresent, type Folder } from '../../paths/folder.js';
import { statIfExists } from '../../paths/inspect.js';
import { pathOf, withoutTrailingSlash } from '../../paths/name.js';
import { whyUnusable, whyUnwritable } from '../../paths/name-check.js';
import { randomText } from '../../system/random.js';
import { checkCopies } from './check-copies.js';
import { FinalPaths } from './final-paths.js';
import { parkingPrefix } from '../disk/hidden-names.js';
import { resolveConflicts, type ConflictPolicy } from '../plan/conflicts.js';
import { bySource, folderMovedBy, foldersInvolved, withoutStaying, type Move } from '../plan/move.js';
import { scheduleCopies, scheduleMoves, type Schedule } from '../plan/schedule.js';
import type { Operation, Stage } from '../plan/stage.js';
import { findSharedStems, type SidecarTest } from '../plan/stems.js';
import type { IdenticalMoves } from '../identical/skip-identical.js';

export interface PlanOptions {
  readonly operation?: Operation;
  /** What `skipIdentical` has cancelled. */
  readonly identical?: IdenticalMoves;
  readonly onConflict?: ConflictPolicy;
  /** Told to the user after any conflict. */
  readonly conflictHint?: string;
  readonly pruneFolders?: boolean;
  /** Where the run counts as started, if not in the working directory. */
  readonly here?: Folder;
  /** For a run that keeps pairs. */
  readonly isSidecar?: SidecarTest;
  /** The moves of files that have to follow others, such as `._name`. It is asked once those have their final names. */
  readonly followersOf?: (settled: readonly Move[]) => Move[];
}

/** A batch that has been checked against the disk and put in order. */
export interface Batch {
  readonly operation: Operation;
  /** One for each path that was asked for, whether it changes or not, and then their followers. */
  readonly moves: readonly Move[];
  readonly backups: readonly Move[];
  readonly changeCount: number;
  /** Left alone because of a conflict. */
  readonly skippedCount: number;
  /** Left alone because their bytes are at their targets. */
  readonly identicalCount: number;
  /** What may not be as the user meant it. */
  readonly notes: readonly string[];
  readonly stages: readonly Stage[];
  readonly workingDirectory: Path;
  /** Differs if the batch moves the folder that it is run in. */
  readonly finalWorkingDirectory: Path;
  /** Whether it moves a folder that other paths of the batch run through. */
  readonly movesAncestors: boolean;
  finalPath(move: Move): Path;
}

/** Plans the moves and checks them against the disk. It changes nothing, and throws all that is wrong at once. */
export function prepareBatch(asked: readonly Move[], disk: Disk, options: PlanOptions): Batch {
  const problems = new Problems();
  asked.forEach((move) => checkMove(move, problems));
  problems.throwIfAny();

  const { operation = 'move', onConflict: policy = 'fail', conflictHint: hint } = options;
  const keepsSources = operation !== 'move';
  const { backups, skippedCount } = resolveConflicts(asked, { policy, keepsSources, hint }, problems);
  problems.throwIfAny();

  const followers = options.followersOf?.(keepsSources ? asked : asked.concat(backups)) ?? [];
  for (const move of followers) checkTarget(move, problems);
  // A follower can have no other name, and must not be left behind.
  const forFollowers = { policy: policy === 'fail' ? policy : 'backup', keepsSources, hint } as const;
  for (const backup of resolveConflicts(followers, forFollowers, problems).backups) backups.push(backup);
  problems.throwIfAny();
  const moves = followers.length > 0 ? asked.concat(followers) : asked;

  const changing = withoutStaying(backups.length > 0 ? moves.concat(backups) : moves);
  // Numbers and backup suffixes make names longer.
  if (policy === 'number' || backups.length > 0) for (const move of changing) checkTarget(move, problems);
  const folders = keepsSources ? [...new Set(changing.map(({ folder }) => folder))] : [...foldersInvolved(changing)];
  checkPermissions(folders, problems);
  const copies = keepsSources ? withoutStaying(moves) : [];
  if (keepsSources) checkCopies(copies, operation, problems);
  const schedule = keepsSources
    ? scheduleCopies(copies, backups, operation, problems)
    : scheduleMoves(changing, parkingPrefix(randomText(8)), problems);
  problems.throwIfAny();

  const { here = disk.folderAt('') } = options;
  if (options.pruneFolders && changing.length > 0) schedule.stages.push(pruningStage(changing, schedule, here));
  const mayMoveFolders = folders.some(({ children }) => children.size > 0);
  const finalPaths = new FinalPaths(!mayMoveFolders ? [] : keepsSources ? backups : changing, schedule, disk);
  const carriers = [...(options.identical?.values() ?? [])];
  // Bytes that were on their way do not arrive if that move has been skipped.
  const notCarriedCount = carriers.filter((carrier) => carrier?.stays).length;
  return {
    operation,
    moves,
    backups,
    changeCount: changing.length,
    skippedCount: skippedCount + notCarriedCount,
    identicalCount: carriers.length - notCarriedCount,
    notes: options.isSidecar ? noteSharedStems(moves, keepsSources ? backups : changing, options.isSidecar) : [],
    stages: schedule.stages,
    workingDirectory: here.path,
    finalWorkingDirectory: schedule.finalPath(here),
    movesAncestors: finalPaths.isNeeded,
    finalPath: (move) => finalPaths.of(move),
  };
}

function noteSharedStems(moves: readonly Move[], leaving: readonly Move[], isSidecar: SidecarTest): string[] {
  const shared = findSharedStems(moves, bySource(leaving), isSidecar);
  const [move, holder] = [...shared][0] ?? [];
  if (move === undefined) return [];
  const others = shared.size > 1 ? ` (so with ${plural(shared.size - 1, 'other')})` : '';
  return [
    `${shown(pathOf(move))} shares its stem with ${shown(holder!)}, which may be of another shot${others}; ` +
      '--on-conflict number keeps pairs apart',
  ];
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

/** Lists every folder that might end up empty, deepest first. Those that do not are left when the time comes. */
function pruningStage(moves: readonly Move[], schedule: Schedule, here: Folder): Stage {
  const kept = new Set(moves.map(folderMovedBy));
  for (let folder: Folder | undefined = here; folder; folder = folder.parent) kept.add(folder);
  const candidates = new Set<Folder>();
  for (const { source, folder: target } of moves) {
    if (target === source.folder) continue;
    for (
      let folder = source.folder;
      folder.parent && !kept.has(folder) && !candidates.has(folder);
      folder = folder.parent
    )
      candidates.add(folder);
  }
  const folders = Array.from(candidates, (folder) => ({
    path: schedule.finalPath(folder),
    mode: Number(statIfExists(folder.prefix)?.mode ?? 0o700) & 0o7777,
  }));
  return { kind: 'remove', folders: folders.sort((one, other) => other.path.length - one.path.length) };
}
