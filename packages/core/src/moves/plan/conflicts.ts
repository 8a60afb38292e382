import type { Path } from '../../paths/bytes.js';
import { shown, type Problems } from '../../paths/errors.js';
import type { Folder } from '../../paths/folder.js';
import { extensionStart, numberedName, pathOf } from '../../paths/name.js';
import { PlaceMap } from '../../paths/place-map.js';
import { areInStrictOrder } from '../../paths/strict-order.js';
import { foldersToMake, Move } from './move.js';

export const CONFLICT_POLICIES = ['fail', 'skip', 'number', 'backup'] as const;

export type ConflictPolicy = (typeof CONFLICT_POLICIES)[number];

export interface Resolution {
  /** Moves that take occupants out of the way. */
  readonly backups: Move[];
  readonly skippedCount: number;
}

/** Changes `moves` until each has a name to itself, and tells each which move it has to wait for. */
export function resolveConflicts(
  moves: readonly Move[],
  policy: ConflictPolicy,
  problems: Problems,
  hint?: string,
): Resolution {
  if (isPlainlyFree(moves.filter((move) => !move.stays))) return { backups: [], skippedCount: 0 };
  const names = new Names(moves);
  const resolver = new Resolver(names, problems);
  // Every wish that can be granted is, before any loser looks for another name.
  const losers: (readonly Move[])[] = [];
  for (const move of moves) {
    if (move.unit !== undefined && move.unit[0] !== move) continue;
    if (move.unit === undefined ? move.stays || names.claim(move) : names.claimAll(move.unit)) continue;
    const unit = move.unit ?? [move];
    if (policy === 'skip') resolver.skip(unit);
    else if (policy === 'number') losers.push(unit);
    else resolver.backUpOrReport(unit, policy === 'backup' ? moves : undefined, hint);
  }
  for (const unit of losers) resolver.number(unit);
  return { backups: resolver.takeBackups(), skippedCount: resolver.skippedCount };
}

/** The common case, which needs no record of claims: no new name is in use, wanted twice, or in a new folder. */
function isPlainlyFree(moves: readonly Move[]): boolean {
  return areInStrictOrder(moves) && moves.every(({ folder, name }) => folder.state === 'present' && !folder.has(name));
}

/** Who will have which name when the run is over. */
class Names {
  readonly claims: PlaceMap<Move>;
  private readonly newFolders = new PlaceMap<true>();
  private leavers: PlaceMap<Move> | undefined;

  constructor(private readonly moves: readonly Move[]) {
    this.claims = new PlaceMap<Move>(moves.length);
    for (const { parent, name } of foldersToMake(moves).keys()) this.newFolders.set(parent!, name, true);
  }

  /** Most batches want no name that is in use, and never need this. */
  get leaving(): PlaceMap<Move> {
    return (this.leavers ??= bySource(this.moves.filter((move) => !move.stays)));
  }

  isWantedForFolder(folder: Folder, name: Path): boolean {
    return this.newFolders.get(folder, name) !== undefined;
  }

  claim(move: Move): boolean {
    const { folder, name } = move;
    const isInUse = folder.has(name);
    move.blocker = isInUse ? this.leaving.get(folder, name) : undefined;
    if ((isInUse && move.blocker === undefined) || this.isWantedForFolder(folder, name)) return false;
    return this.claims.add(folder, name, move);
  }

  claimAll(unit: readonly Move[]): boolean {
    // A member that was to leave and now keeps its name has to hold it against others.
    if (unit.every((move) => (move.stays && !this.leavers?.get(move.folder, move.name)) || this.claim(move)))
      return true;
    for (const move of unit) this.release(move);
    return false;
  }

  release(move: Move): void {
    if (this.claims.get(move.folder, move.name) === move) this.claims.delete(move.folder, move.name);
  }
}

class Resolver {
  skippedCount = 0;
  private readonly displaced: Move[] = [];
  private readonly nextNumbers = new PlaceMap<number>();
  private listed: PlaceMap<Move> | undefined;

  constructor(
    private readonly names: Names,
    private readonly problems: Problems,
  ) {}

  /** A path that stays keeps its name from whoever counted on it, and so on down the chain. */
  skip(unit: readonly Move[]): void {
    const { claims, leaving } = this.names;
    const pending = [...unit];
    for (let move = pending.pop(); move !== undefined; move = pending.pop()) {
      if (move.stays) continue;
      this.names.release(move);
      move.cancel();
      this.skippedCount++;
      leaving.delete(move.folder, move.name);
      const waiting = claims.get(move.folder, move.name);
      if (waiting) pending.push(...(waiting.unit ?? [waiting]));
    }
  }

  number(unit: readonly Move[]): void {
    const wishes = new PlaceMap<true>();
    const twin = unit.find(({ folder, name }) => !wishes.add(folder, name, true));
    if (twin) return this.problems.add(pathOf(twin), 'two files of one pair would get this same name; add {ext}');
    const wanted = unit.map(({ name, source }) => ({
      name,
      stemLength: source.folder.hasSubfolder(source.name) ? name.length : extensionStart(name),
    }));
    // Going on from the last number keeps 100,000 files that want one name from taking quadratic time.
    const tallyKey = wanted.map(({ name }) => name).join('/');
    const { folder } = unit[0]!;
    let count = this.nextNumbers.get(folder, tallyKey) ?? 2;
    // Built now, as it must show who leaves by the first wishes.
    void this.names.leaving;
    do {
      unit.forEach((move, index) => (move.name = numberedName(wanted[index]!.name, count, wanted[index]!.stemLength)));
      count++;
    } while (!this.names.claimAll(unit));
    this.nextNumbers.set(folder, tallyKey, count);
  }

  /** `listed` is given if occupants that are not among them may be moved aside. */
  backUpOrReport(unit: readonly Move[], listed: readonly Move[] | undefined, hint: string | undefined): void {
    if (listed) this.listed ??= bySource(listed);
    for (const move of unit) {
      if (move.stays || this.names.claim(move)) continue;
      const { folder, name } = move;
      const rival = this.names.claims.get(folder, name);
      const from = shown(pathOf(move.source));
      if (rival) {
        this.problems.add(
          pathOf(move),
          `both ${shown(pathOf(rival.source))} and ${from} would get this same name`,
          hint,
        );
      } else if (this.names.isWantedForFolder(folder, name)) {
        this.problems.add(pathOf(move), `is needed for a new folder, so ${from} cannot move there`, hint);
      } else if (this.listed && !this.listed.get(folder, name)) {
        const occupant = { dir: move.dir, name, folder };
        move.blocker = new Move(occupant, occupant);
        this.names.claims.set(folder, name, move);
        this.displaced.push(move.blocker);
      } else {
        this.problems.add(pathOf(move), `already exists, so ${from} cannot move there`, hint);
      }
    }
  }

  /** Backups are named last, so that none takes a name that a listed path wants. */
  takeBackups(): Move[] {
    for (const backup of this.displaced) {
      const { name } = backup.source;
      backup.name = `${name}~`;
      for (let count = 2; !this.names.claim(backup); count++) backup.name = `${name}.~${count}~`;
    }
    return this.displaced;
  }
}

export function bySource(moves: readonly Move[]): PlaceMap<Move> {
  const map = new PlaceMap<Move>(moves.length);
  for (const move of moves) map.set(move.source.folder, move.source.name, move);
  return map;
}
