import type { Located } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { shown, withCommas, type Problems } from '../../paths/errors.js';
import { numberedName, pathOf } from '../../paths/name.js';
import { Claims } from './claims.js';
import { bySource, Move, stemLengthOf, unitsOf } from './move.js';
import { Stems } from './stems.js';

const NAMED_SOURCES = 3;

export const CONFLICT_POLICIES = ['fail', 'skip', 'number', 'backup'] as const;

export type ConflictPolicy = (typeof CONFLICT_POLICIES)[number];

export interface ConflictOptions {
  readonly policy: ConflictPolicy;
  /** For copies and links, whose sources keep their names. */
  readonly keepsSources: boolean;
  readonly hint?: string;
  /** The file that has to go wherever this one is moved aside to. */
  readonly companionOf?: (occupant: Located) => Located | undefined;
}

export interface Resolution {
  /** Moves that take occupants out of the way. */
  readonly backups: Move[];
  readonly skippedCount: number;
}

/** Changes `moves` until each has a name to itself, and tells each which move it has to wait for. */
export function resolveConflicts(moves: readonly Move[], options: ConflictOptions, problems: Problems): Resolution {
  const resolver = new Resolver(moves, options, problems);
  // Numbers are given out last, so that no numbered name takes one that a later move asks for.
  const toNumber: (readonly Move[])[] = [];
  for (const move of moves) {
    if (move.unit !== undefined && move.unit[0] !== move) continue;
    const unit = move.unit ?? [move];
    if (resolver.claim(unit)) continue;
    if (options.policy === 'skip') resolver.skip(unit);
    else if (options.policy === 'number') toNumber.push(unit);
    else resolver.backUpOrRefuse(unit);
  }
  resolver.reportRefused();
  for (const unit of toNumber) resolver.number(unit);
  return { backups: resolver.takeBackups(), skippedCount: resolver.skippedCount };
}

class Resolver {
  skippedCount = 0;
  private readonly claims: Claims;
  private readonly stems: Stems | undefined;
  private readonly displaced: Move[][] = [];
  private readonly backupAt = new PlaceMap<Move>();
  private readonly nextNumbers = new PlaceMap<number>();
  /** The moves that cannot have their new names, in one list for each name. */
  private readonly refused: Move[][] = [];
  private readonly refusedByName = new PlaceMap<Move[]>();
  private listed: PlaceMap<Move> | undefined;

  constructor(
    private readonly moves: readonly Move[],
    private readonly options: ConflictOptions,
    private readonly problems: Problems,
  ) {
    const claims = (this.claims = new Claims(moves, options.keepsSources));
    const isLeaving = (folder: Folder, name: Path): boolean => claims.leaving().get(folder, name) !== undefined;
    if (moves.some(({ claimsStem }) => claimsStem))
      this.stems = new Stems(unitsOf(moves), isLeaving, options.policy === 'backup');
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

  backUpOrRefuse(unit: readonly Move[]): void {
    const { claims, options } = this;
    if (options.policy === 'backup') this.listed ??= bySource(this.moves);
    const refused = unit.filter((move) => !move.stays && !claims.claim(move) && !this.backUp(move));
    for (const move of refused) {
      const rivals = [move];
      if (this.refusedByName.add(move.folder, move.name, rivals)) this.refused.push(rivals);
      else this.refusedByName.get(move.folder, move.name)!.push(move);
    }
    const holder = refused.length > 0 ? undefined : this.stems?.holderOf(unit);
    const from = shown(pathOf(unit[0]!.source));
    if (holder === undefined) this.stems?.take(unit);
    else
      this.report(
        unit[0]!,
        `${from} would get the same stem as ${shown(holder)}, which may be of another shot; to join them, leave out --pair`,
        options.hint,
      );
  }

  /** One problem for each name, however many paths want it. */
  reportRefused(): void {
    for (const moves of this.refused) this.report(moves[0]!, this.whyRefused(moves), this.options.hint);
  }

  /** Backups are named last, so that none takes a name that a listed path wants. */
  takeBackups(): Move[] {
    for (const unit of this.displaced) {
      for (let count = 1; count === 1 || !this.claims.claimAll(unit); count++)
        for (const backup of unit) backup.name = backup.source.name + (count === 1 ? '~' : `.~${count}~`);
    }
    return this.displaced.flat();
  }

  /** Plans to move the occupant of the new name aside, and returns whether that is a remedy. */
  private backUp(move: Move): boolean {
    const { claims, listed } = this;
    const { folder, name } = move;
    if (!listed || listed.get(folder, name)) return false;
    if (claims.byName.get(folder, name) || claims.isWantedForFolder(folder, name)) return false;
    if (!this.backupAt.get(folder, name)) {
      const occupant = { dir: move.dir, name, folder };
      const companion = this.options.companionOf?.(occupant);
      const isFree = companion && !listed.get(folder, companion.name) && !this.backupAt.get(folder, companion.name);
      const unit = (isFree ? [occupant, companion] : [occupant]).map((file) => new Move(file, file));
      for (const backup of unit) this.backupAt.set(folder, backup.name, backup);
      this.displaced.push(unit);
    }
    move.blocker = this.backupAt.get(folder, name);
    claims.byName.set(folder, name, move);
    return true;
  }

  private whyRefused(moves: readonly Move[]): string {
    const { folder, name } = moves[0]!;
    const holder = this.claims.byName.get(folder, name);
    if (holder)
      return `${moves.length === 1 ? 'both ' : ''}${nameSources([holder, ...moves])} would get this same name`;
    const cannot = `${nameSources(moves)} cannot ${this.options.keepsSources ? 'be copied' : 'move'} there`;
    return `${this.claims.isWantedForFolder(folder, name) ? 'is needed for a new folder' : 'already exists'}, so ${cannot}`;
  }

  private report(move: Move, reason: Path, hint: string | undefined): void {
    this.problems.add(pathOf(move), reason, hint, 'NPATHS_CONFLICT');
  }
}

function nameSources(moves: readonly Move[]): string {
  const names = moves.slice(0, NAMED_SOURCES).map(({ source }) => shown(pathOf(source)));
  if (moves.length > names.length) names.push(`${withCommas(moves.length - names.length)} more`);
  const last = names.pop()!;
  return names.length === 0 ? last : `${names.join(', ')} and ${last}`;
}
