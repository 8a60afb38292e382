// `--skip-identical`. A unit is at a place if one of its files is there, and none of the others differs from what is
// there. Its missing files are then added to that place. Any other unit is left to `--on-conflict`, as a whole.
import type { Place } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { withPath } from '../../paths/errors.js';
import { isAppleDouble, numberedName } from '../../paths/name.js';
import { getOrAdd, groupBy } from '../../system/collections.js';
import { fileSystemAt, type FileSystem } from '../../system/file-system.js';
import { areEqualTrees } from '../disk/compare.js';
import { listTree, type Tree } from '../disk/tree.js';
import { bindUnit, bySource, stemLengthOf, unitsOf, type Move } from '../plan/move.js';
import { ContentIndex } from './content-index.js';

/** The cancelled moves, each with the move that takes its bytes to the target, unless they are there already. */
export type IdenticalMoves = ReadonlyMap<Move, Move | undefined>;

export interface IdenticalOptions {
  readonly keepsSources: boolean;
  /** Whether a file that differs may take the place of the one that is there. */
  readonly replaces: boolean;
}

/** Where a unit may be already: under a number in the target folder, or on its way there with another unit. */
type Location = number | Move;

const NUMBER = /_([2-9]|[1-9]\d{1,14})(?!\d)/g;

/** Cancels each move whose bytes are at its target, at a numbered form of it, or on their way there. */
export async function skipIdentical(moves: readonly Move[], options: IdenticalOptions): Promise<IdenticalMoves> {
  // Planning reports a source that is missing.
  const isChanging = ({ stays, source }: Move): boolean => !stays && source.folder.has(source.name);
  const units = unitsOf(moves)
    .map((unit) => unit.filter(isChanging))
    .filter(({ length }) => length > 0);
  if (units.length === 0) return new Map();
  const search = new Search(units, options);
  await search.run().catch((error: NodeJS.ErrnoException) => {
    // Either of two files may be the one that cannot be read, and Node's error says which.
    throw error.path === undefined ? error : withPath(error.path, error);
  });
  return search.identical;
}

class Search {
  readonly identical = new Map<Move, Move | undefined>();
  private readonly fileSystem: FileSystem;
  private readonly bySource: PlaceMap<Move>;
  /** For each move, all the moves that ask for the same name. */
  private readonly sameTarget = new Map<Move, Move[]>();
  /** For each move, the numbers under which the target folder has its bytes. 1 is the name itself. */
  private readonly numbersAtTarget = new Map<Move, number[]>();
  private readonly onTheirWay = new Map<Move[], ContentIndex<Move>>();
  /** The moves that add a file to a unit at the target. */
  private readonly added = new PlaceMap<Move>();
  private readonly numberedNames = new Map<Folder, Map<Path, number[]>>();
  private readonly trees = new Map<Path, Promise<Tree>>();

  constructor(
    private readonly units: readonly (readonly Move[])[],
    private readonly options: IdenticalOptions,
  ) {
    const moves = units.flat();
    const target = moves.find(({ folder }) => folder.state === 'present')?.folder ?? moves[0]!.source.folder;
    this.fileSystem = fileSystemAt(moves[0]!.source.folder.prefix, target.prefix);
    this.bySource = bySource(moves);
    const groups = new PlaceMap<Move[]>();
    for (const move of moves) {
      groups.add(move.folder, move.name, []);
      const group = groups.get(move.folder, move.name)!;
      group.push(move);
      this.sameTarget.set(move, group);
    }
  }

  async run(): Promise<void> {
    const mains = groupBy(this.units.flatMap(mainFilesOf), (move) => this.sameTarget.get(move));
    await this.fileSystem.forEach([...mains.values()], (group) => this.findAtTarget(group));
    for (const unit of this.units) if (!(await this.settle(unit))) await this.send(unit);
  }

  /** For moves that ask for one name. */
  private async findAtTarget(group: readonly Move[]): Promise<void> {
    const first = group[0]!;
    const numbers = [1, ...(this.numbersIn(first.folder).get(first.folder.key(first.name)) ?? [])];
    const there = numbers.filter((number) => this.staysAt(first, number));
    if (there.length === 0) return;
    const index = new ContentIndex<number>(this.fileSystem);
    for (const number of there) index.add(await this.treeAt(placeAt(first, number)), number);
    for (const move of group) {
      const found: number[] = [];
      for await (const number of index.findAll(await this.treeAt(move.source))) found.push(number);
      this.numbersAtTarget.set(move, found);
    }
  }

  /** Returns whether the unit has a place already. */
  private async settle(unit: readonly Move[]): Promise<boolean> {
    const mains = mainFilesOf(unit);
    const numbers = mains.map((move) => this.numbersAtTarget.get(move) ?? []);
    // An earlier run may have stored a.jpg as a.jpg and a.cr2 as a_2.cr2. Both count as there.
    const settled = numbers.every(({ length }) => length > 0) ? mains : [];
    const isComplete = (number: number): boolean =>
      unit.every((move) => settled.includes(move) || this.staysAt(move, number));
    const candidates = [...new Set(numbers.flat())];
    for (const number of new Set([...candidates.filter(isComplete), ...candidates]))
      if (await this.join(unit, number, settled)) return true;
    for (const move of mains) {
      const index = this.onTheirWay.get(this.sameTarget.get(move)!);
      for await (const other of index?.findAll(await this.treeAt(move.source)) ?? [])
        if (await this.join(unit, other, [])) return true;
    }
    return false;
  }

  private async join(unit: readonly Move[], location: Location, settled: readonly Move[]): Promise<boolean> {
    const isNumber = typeof location === 'number';
    const equal = new Map<Move, Move | undefined>(settled.map((move) => [move, undefined]));
    for (const move of unit.filter((one) => !equal.has(one))) {
      const carrier = this.carrierAt(move, location);
      const there = carrier?.source ?? (isNumber && this.staysAt(move, location) ? placeAt(move, location) : undefined);
      if (there && (await areEqualTrees(await this.treeAt(move.source), await this.treeAt(there), this.fileSystem)))
        equal.set(move, carrier);
      else if (there && (carrier || !this.options.replaces)) return false;
      // A file that stays behind must not lose its ._ file.
      else if (!there && !this.options.keepsSources && isAppleDouble(move.source)) return false;
    }
    const rest = unit.filter((move) => !equal.has(move));
    for (const [move, carrier] of equal) {
      move.cancel();
      Object.assign(move, { unit: undefined, claimsStem: false });
      this.identical.set(move, carrier);
    }
    bindUnit(isNumber ? rest : [...(location.unit ?? [location]), ...rest]);
    for (const move of isNumber ? rest : []) {
      Object.assign(move, placeAt(move, location as number), { claimsStem: false, stemLength: undefined });
      this.added.set(move.folder, move.name, move);
    }
    return true;
  }

  private async send(unit: readonly Move[]): Promise<void> {
    for (const move of mainFilesOf(unit)) {
      const group = this.sameTarget.get(move)!;
      if (group.length === 1) continue;
      getOrAdd(this.onTheirWay, group, () => new ContentIndex(this.fileSystem)).add(
        await this.treeAt(move.source),
        move,
      );
    }
  }

  /** The earlier move that brings a file to this move's name at the location. */
  private carrierAt(move: Move, location: Location): Move | undefined {
    if (typeof location === 'number') return this.added.get(move.folder, placeAt(move, location).name);
    return (location.unit ?? [location]).find((other) => this.sameTarget.get(other) === this.sameTarget.get(move));
  }

  /** Whether a file has that name and keeps it. `a_2024`, on its way to `a`, is no numbered copy of itself. */
  private staysAt(move: Move, number: number): boolean {
    const { folder, name } = placeAt(move, number);
    const owner = this.bySource.get(folder, name);
    const isOther = owner && this.sameTarget.get(owner) !== this.sameTarget.get(move);
    return folder.has(name) && (!owner || this.identical.has(owner) || (this.options.keepsSources && isOther === true));
  }

  /** For each name that `--on-conflict number` may have been given, the numbers that the folder has, lowest first. */
  private numbersIn(folder: Folder): Map<Path, number[]> {
    return getOrAdd(this.numberedNames, folder, () => {
      const numbers = new Map<Path, number[]>();
      for (const name of folder.names()) {
        for (const { 0: mark, 1: digits, index } of name.matchAll(NUMBER))
          getOrAdd(numbers, folder.key(name.slice(0, index) + name.slice(index + mark.length)), () => []).push(
            Number(digits),
          );
      }
      for (const list of numbers.values()) list.sort((one, other) => one - other);
      return numbers;
    });
  }

  private treeAt({ folder, name }: Place): Promise<Tree> {
    return getOrAdd(this.trees, folder.prefix + name, () =>
      listTree(folder.prefix + name, { fileSystem: this.fileSystem }),
    );
  }
}

/** The files by which a unit is recognised. */
function mainFilesOf(unit: readonly Move[]): readonly Move[] {
  const mains = unit.filter(({ isCompanion }) => !isCompanion);
  return mains.length > 0 ? mains : unit.slice(0, 1);
}

function placeAt(move: Move, number: number): Place {
  return { folder: move.folder, name: number === 1 ? move.name : numberedName(move.name, number, stemLengthOf(move)) };
}
