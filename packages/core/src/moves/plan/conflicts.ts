import type { Path } from '../../paths/bytes.js';
import { shown, type Problems } from '../../paths/errors.js';
import { numberedName, pathOf } from '../../paths/name.js';
import { PlaceMap } from '../../paths/place-map.js';
import { areInStrictOrder } from '../../paths/strict-order.js';
import { Claims } from './claims.js';
import { bySource, Move, stemLengthOf, unitsOf, withoutStaying } from './move.js';
import { Stems } from './stems.js';

export const CONFLICT_POLICIES = ['fail', 'skip', 'number', 'backup'] as const;

export type ConflictPolicy = (typeof CONFLICT_POLICIES)[number];

export interface ConflictOptions {
  readonly policy: ConflictPolicy;
  /** For copies and links, whose sources keep their names. */
  readonly keepsSources: boolean;
  readonly hint?: string;
}

export interface Resolution {
  /** Moves that take occupants out of the way. */
  readonly backups: Move[];
  readonly skippedCount: number;
}

/** Changes `moves` until each has a name to itself, and tells each which move it has to wait for. */
export function resolveConflicts(moves: readonly Move[], options: ConflictOptions, problems: Problems): Resolution {
  const hasPairs = moves.some(({ stemLength }) => stemLength !== undefined);
  if (!hasPairs && isPlainlyFree(withoutStaying(moves))) return { backups: [], skippedCount: 0 };
  const resolver = new Resolver(moves, options, hasPairs, problems);
  // Numbers are given out last, so that no numbered name takes one that a later move asks for.
  const toNumber: (readonly Move[])[] = [];
  for (const move of moves) {
    if (move.unit !== undefined && move.unit[0] !== move) continue;
    const unit = move.unit ?? [move];
    if (resolver.claim(unit)) continue;
    if (options.policy === 'skip') resolver.skip(unit);
    else if (options.policy === 'number') toNumber.push(unit);
    else resolver.backUpOrReport(unit);
  }
  for (const unit of toNumber) resolver.number(unit);
  return { backups: resolver.takeBackups(), skippedCount: resolver.skippedCount };
}

/** The common case, which needs no record of claims: no new name is in use, wanted twice, or in a new folder. */
function isPlainlyFree(moves: readonly Move[]): boolean {
  return areInStrictOrder(moves) && moves.every(({ folder, name }) => folder.state === 'present' && !folder.has(name));
}

class Resolver {
  skippedCount = 0;
  private readonly claims: Claims;
  private readonly stems: Stems | undefined;
  private readonly displaced: Move[] = [];
  private readonly nextNumbers = new PlaceMap<number>();
  private listed: PlaceMap<Move> | undefined;

  constructor(
    private readonly moves: readonly Move[],
    private readonly options: ConflictOptions,
    hasPairs: boolean,
    private readonly problems: Problems,
  ) {
    const claims = (this.claims = new Claims(moves, options.keepsSources));
    if (!hasPairs) return;
    const { policy } = options;
    this.stems = new Stems(
      unitsOf(moves),
      (folder, name) => claims.leaving().get(folder, name) !== undefined,
      // Moving a sidecar to its photo, or renaming it after that photo, is meant to join them.
      (unit, changesStem) =>
        policy === 'number' ? changesStem || unit.length > 1 : policy !== 'backup' && changesStem && unit.length > 1,
    );
  }

  claim(unit: readonly Move[]): boolean {
    if (this.stems?.holderOf(unit) !== undefined || !this.claims.claimAll(unit)) return false;
    this.stems?.take(unit);
    return true;
  }

  /** A skipped file keeps its name, so the move that was to take that name is skipped too, and so on. */
  skip(first: readonly Move[]): void {
    const { claims } = this;
    const leaving = claims.leaving();
    const pending = [first];
    for (let unit = pending.pop(); unit !== undefined; unit = pending.pop()) {
      const moving = unit.filter((move) => !move.stays);
      const wantsStem = moving.length > 0 ? this.stems?.takeOld(unit) : undefined;
      if (wantsStem) pending.push(wantsStem);
      for (const move of moving) {
        claims.release(move);
        move.cancel();
        this.skippedCount++;
        leaving.delete(move.folder, move.name);
        const waiting = claims.byName.get(move.folder, move.name);
        if (waiting) pending.push(waiting.unit ?? [waiting]);
      }
    }
  }

  number(unit: readonly Move[]): void {
    const seen = new PlaceMap<true>();
    const repeated = unit.find(({ folder, name }) => !seen.add(folder, name, true));
    if (repeated) return this.report(repeated, 'two files of one pair would get this same name; add {ext}', undefined);
    const wanted = unit.map((move) => ({ name: move.name, stemLength: stemLengthOf(move) }));
    // Going on from the last number keeps 100,000 files that want one name from taking quadratic time.
    const counterKey = wanted.map(({ name }) => name).join('/');
    const { folder } = unit[0]!;
    let count = this.nextNumbers.get(folder, counterKey) ?? 2;
    // Built before any name changes, as it must show which files leave under the names first asked for.
    this.claims.leaving();
    do {
      unit.forEach((move, index) => {
        const { name, stemLength } = wanted[index]!;
        move.name = numberedName(name, count, stemLength);
        if (move.stemLength !== undefined) move.stemLength = stemLength + move.name.length - name.length;
      });
      count++;
    } while (!this.claim(unit));
    this.nextNumbers.set(folder, counterKey, count);
  }

  backUpOrReport(unit: readonly Move[]): void {
    const { claims, options } = this;
    if (options.policy === 'backup') this.listed ??= bySource(this.moves);
    let isReported = false;
    for (const move of unit) {
      if (move.stays || claims.claim(move)) continue;
      const reason = this.backUp(move);
      if (reason !== undefined) this.report(move, reason, options.hint);
      isReported ||= reason !== undefined;
    }
    const holder = isReported ? undefined : this.stems?.holderOf(unit);
    const from = shown(pathOf(unit[0]!.source));
    if (holder === undefined) this.stems?.take(unit);
    else
      this.report(
        unit[0]!,
        `${from} would get the same stem as ${shown(holder)}, which is of another pair`,
        options.hint,
      );
  }

  /** Backups are named last, so that none takes a name that a listed path wants. */
  takeBackups(): Move[] {
    for (const backup of this.displaced) {
      const { name } = backup.source;
      backup.name = `${name}~`;
      for (let count = 2; !this.claims.claim(backup); count++) backup.name = `${name}.~${count}~`;
    }
    return this.displaced;
  }

  /** Plans to move the occupant of the new name aside, or gives the reason why that is no remedy. */
  private backUp(move: Move): string | undefined {
    const { folder, name } = move;
    const other = this.claims.byName.get(folder, name);
    const from = shown(pathOf(move.source));
    const goThere = this.options.keepsSources ? 'be copied there' : 'move there';
    if (other) return `both ${shown(pathOf(other.source))} and ${from} would get this same name`;
    if (this.claims.isWantedForFolder(folder, name)) return `is needed for a new folder, so ${from} cannot ${goThere}`;
    if (!this.listed || this.listed.get(folder, name)) return `already exists, so ${from} cannot ${goThere}`;
    const occupant = { dir: move.dir, name, folder };
    move.blocker = new Move(occupant, occupant);
    this.claims.byName.set(folder, name, move);
    this.displaced.push(move.blocker);
    return undefined;
  }

  private report(move: Move, reason: Path, hint: string | undefined): void {
    this.problems.add(pathOf(move), reason, hint, 'NPATHS_CONFLICT');
  }
}
