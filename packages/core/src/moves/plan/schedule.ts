import type { Folder } from '../../files/folder.js';
import type { Path } from '../../paths/bytes.js';
import type { Problems } from '../../paths/errors.js';
import { getOrAdd } from '../../system/collections.js';
import { once } from '../../system/lazy.js';
import { bySource, folderMovedBy, type Move } from './move.js';
import { StageBuilder } from './stage-builder.js';
import type { Stage } from './stage.js';

export interface Schedule {
  readonly stages: Stage[];
  /** Where a folder is when the run is over. */
  finalPath(folder: Folder): Path;
}

/** The first move of each chain, and one move of each cycle. */
interface Round {
  readonly chains: Move[];
  readonly cycles: Move[];
}

/** Orders moves whose conflicts are resolved. Parked files get names that start with `parkingPrefix`. */
export function scheduleMoves(
  moves: readonly Move[],
  folders: ReadonlySet<Folder>,
  parkingPrefix: string,
  problems: Problems,
): Schedule {
  const builder = new StageBuilder(parkingPrefix, problems);
  makeFolders(folders, moves, builder, problems);
  const needsOrder = moves.some((move) => move.blocker !== undefined || folderMovedBy(move) !== undefined);
  for (const { chains, cycles } of needsOrder ? findRounds(moves) : [{ chains: moves, cycles: [] }]) {
    for (const move of cycles) builder.park(move);
    // A finished cycle has the same names as one that has not begun, so parking is a stage of its own in the journal.
    if (cycles.length > 0) builder.endStage();
    chains.forEach((first) => addChain(first, builder));
    for (const parked of cycles) addChain(parked.follower!, builder, parked);
  }
  builder.endStage();
  return { stages: builder.stages, finalPath: (folder) => builder.pathOf(folder) };
}

/** Copies and links free no names, so they need no order. They come after the backups of what is in their way. */
export function scheduleCopies(
  copies: readonly Move[],
  backups: readonly Move[],
  folders: ReadonlySet<Folder>,
  kind: 'copy' | 'link',
  problems: Problems,
): Schedule {
  const builder = new StageBuilder('', problems);
  makeFolders(folders, [], builder, problems);
  for (const backup of backups) builder.add(backup, false);
  builder.copy(copies, kind);
  return { stages: builder.stages, finalPath: (folder) => builder.pathOf(folder) };
}

function makeFolders(
  folders: ReadonlySet<Folder>,
  leavers: readonly Move[],
  builder: StageBuilder,
  problems: Problems,
): void {
  const leaving = once(() => bySource(leavers));
  for (const folder of folders) {
    if (folder.state !== 'blocked' || folder.name === '..') continue;
    const occupant = leaving().get(folder.parent!, folder.name);
    if (occupant) builder.park(occupant);
    else
      problems.add(
        folder.prefix.slice(0, -1),
        'already exists and is not a folder, so nothing can move into it',
        undefined,
        'NPATHS_CONFLICT',
      );
  }
  if (folders.size > 0) builder.make([...folders]);
}

/** Files go first, then folders from the deepest up, so that few stages are needed. */
function findRounds(moves: readonly Move[]): Round[] {
  for (const move of moves) if (move.blocker) move.blocker.follower = move;
  const rounds = new Map<number, Round>();
  const add = (first: Move, kind: keyof Round): void => {
    let deepest = 0;
    let move: Move | undefined = first;
    do {
      deepest = Math.max(deepest, folderMovedBy(move)?.path.split('/').length ?? 0);
      // Cleared to mark the move as seen.
      move.blocker = undefined;
      move = move.follower;
    } while (move !== undefined && move !== first);
    getOrAdd(rounds, deepest || Infinity, () => ({ chains: [], cycles: [] }))[kind].push(first);
  };
  for (const first of moves.filter((move) => move.blocker === undefined)) add(first, 'chains');
  // The moves that no chain has reached are in cycles.
  for (const move of moves) if (move.blocker) add(move, 'cycles');
  return [...rounds].sort(([one], [other]) => other - one).map(([, round]) => round);
}

function addChain(first: Move, builder: StageBuilder, last?: Move): void {
  for (let move: Move | undefined = first; move !== undefined; move = move === last ? undefined : move.follower) {
    builder.add(move, move !== first);
  }
}
