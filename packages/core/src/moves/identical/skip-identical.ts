import type { Path } from '../../paths/bytes.js';
import type { Place } from '../../paths/disk.js';
import { withPath } from '../../paths/errors.js';
import type { Folder } from '../../paths/folder.js';
import { numberedName, pathOf } from '../../paths/name.js';
import { PlaceMap } from '../../paths/place-map.js';
import { getOrAdd } from '../../system/collections.js';
import { fileSystemAt, type FileSystem } from '../../system/file-system.js';
import { ContentIndex } from './content-index.js';
import { areEqualTrees } from '../disk/compare.js';
import { listTree, sizeOf, type Tree } from '../disk/tree.js';
import { NumberedForms, type NumberedForm } from './numbered-forms.js';
import { bindUnit, bySource, stemLengthOf, unitsOf, type Move } from '../plan/move.js';

/** The cancelled moves, each with the move that takes its bytes to the target, unless they are there already. */
export type IdenticalMoves = ReadonlyMap<Move, Move | undefined>;

/** Cancels each move whose bytes are at its target, at a numbered form of it, or on their way there. */
export async function skipIdentical(moves: readonly Move[], keepsSources: boolean): Promise<IdenticalMoves> {
  // Planning reports a source that is missing.
  const changing = moves.filter(({ stays, source }) => !stays && source.folder.has(source.name));
  if (changing.length === 0) return new Map();
  const search = new Search(changing, keepsSources);
  await search.findAtTargets();
  const isChanging = new Set(changing);
  for (const unit of unitsOf(moves)) await search.settle(unit.filter((move) => isChanging.has(move)));
  return search.identical;
}

class Search {
  readonly identical = new Map<Move, Move | undefined>();
  private readonly fileSystem: FileSystem;
  private readonly leaving: PlaceMap<Move>;
  /** For each move, all the moves that ask for the same name. */
  private readonly sameTarget = new Map<Move, Move[]>();
  private readonly onTheirWay = new Map<Move[], ContentIndex<Move>>();
  private readonly atTarget = new Map<Move, NumberedForm>();
  private readonly forms = new Map<Folder, NumberedForms>();
  private readonly trees = new Map<Path, Promise<Tree>>();

  constructor(moves: readonly Move[], keepsSources: boolean) {
    const target = moves.find(({ folder }) => folder.state === 'present')?.folder ?? moves[0]!.source.folder;
    this.fileSystem = fileSystemAt(moves[0]!.source.folder.prefix, target.prefix);
    this.leaving = bySource(keepsSources ? [] : moves);
    const groups = new PlaceMap<Move[]>();
    for (const move of moves) {
      groups.add(move.folder, move.name, []);
      const group = groups.get(move.folder, move.name)!;
      group.push(move);
      this.sameTarget.set(move, group);
    }
  }

  findAtTargets(): Promise<void> {
    return this.fileSystem.forEach([...new Set(this.sameTarget.values())], async (group) => {
      const { folder, name } = group[0]!;
      const forms = this.formsIn(folder).of(name, new Set(group.map(stemLengthOf)));
      const staying = forms.filter((form) => !this.leaving.get(folder, form.name));
      // A file that is a numbered form of its own target was numbered by an earlier run.
      for (const form of staying[0]?.count === 1 ? forms : []) {
        const move = this.leaving.get(folder, form.name);
        if (move && this.sameTarget.get(move) === group) this.atTarget.set(move, form);
      }
      if (staying.length === 0) return;
      const index = new ContentIndex<NumberedForm>(this.fileSystem);
      for (const form of staying) index.add(await this.treeAt({ folder, name: form.name }), form);
      for (const move of group) {
        const form = await this.find(index, move);
        if (form) this.atTarget.set(move, form);
      }
    });
  }

  /**
   * A pair is placed by its main file, which is its largest. Sidecars of different photos are often identical, so
   * one that matches another photo's must still be copied.
   */
  async settle(unit: readonly Move[]): Promise<void> {
    // An earlier run may have put the members under different numbers, and must leave nothing to do.
    if (unit.every((move) => this.atTarget.has(move))) return unit.forEach((move) => this.cancel(move, undefined));
    for (const move of unit) {
      const form = this.atTarget.get(move);
      if (form && ((await this.isLargest(move.source, sourcesOf(unit))) || (await this.isMainAtTarget(move, form))))
        return this.joinExisting(unit, form.count);
    }
    for (const move of unit) {
      const index = this.onTheirWay.get(this.sameTarget.get(move)!);
      const other = index && (await this.find(index, move));
      if (!other) continue;
      const isMain = await this.isLargest(move.source, sourcesOf(unit));
      if (isMain || (await this.isLargest(other.source, sourcesOf(other.unit ?? [other]))))
        return this.joinMoving(unit, other);
    }
    for (const move of unit) await this.send(move);
  }

  /** The main file is at the target under this number, so the members that are missing there get that number too. */
  private async joinExisting(unit: readonly Move[], count: number): Promise<void> {
    const differing: Move[] = [];
    for (const move of unit) {
      const name = count === 1 ? move.name : numberedName(move.name, count, stemLengthOf(move));
      if (!move.folder.has(name)) {
        if (await this.cancelIfOnItsWay(move, name)) continue;
        await this.send(move);
        Object.assign(move, { name, unit: undefined, stemLength: undefined });
      } else if (this.atTarget.has(move)) this.cancel(move, undefined);
      else differing.push(move);
    }
    await this.sendAsUnit(differing);
  }

  private async joinMoving(unit: readonly Move[], main: Move): Promise<void> {
    const differing: Move[] = [];
    for (const move of unit) {
      const others = main.unit ?? [main];
      const counterpart = others.find((other) => this.sameTarget.get(other) === this.sameTarget.get(move));
      if (counterpart === undefined) {
        bindUnit([...others, move]);
        await this.send(move);
      } else if (counterpart === main || (await this.haveSameContent(move, counterpart)))
        this.cancel(move, counterpart);
      else differing.push(move);
    }
    await this.sendAsUnit(differing);
  }

  /** Members that differ from those at the place of their pair are left to `--on-conflict`. */
  private async sendAsUnit(members: readonly Move[]): Promise<void> {
    const unit: Move[] = [];
    for (const move of members) if (!(await this.cancelIfOnItsWay(move))) unit.push(move);
    bindUnit(unit);
    for (const move of unit) await this.send(move);
  }

  private async cancelIfOnItsWay(move: Move, name?: Path): Promise<boolean> {
    const index = this.onTheirWay.get(this.sameTarget.get(move)!);
    const other = index && (await this.find(index, move));
    if (!other || (name !== undefined && other.name !== name)) return false;
    this.cancel(move, other);
    return true;
  }

  private async send(move: Move): Promise<void> {
    const group = this.sameTarget.get(move)!;
    if (group.length === 1) return;
    getOrAdd(this.onTheirWay, group, () => new ContentIndex<Move>(this.fileSystem)).add(
      await this.treeAt(move.source),
      move,
    );
  }

  private cancel(move: Move, carrier: Move | undefined): void {
    move.cancel();
    Object.assign(move, { unit: undefined, stemLength: undefined });
    this.identical.set(move, carrier);
  }

  private isMainAtTarget(move: Move, { name }: NumberedForm): Promise<boolean> {
    const { folder } = move;
    const stem = name.slice(0, stemLengthOf(move) + name.length - move.name.length);
    const pair = this.formsIn(folder)
      .withStem(stem)
      .map((other) => ({ folder, name: other }));
    return this.isLargest({ folder, name }, pair);
  }

  private async isLargest(place: Place, among: readonly Place[]): Promise<boolean> {
    const size = sizeOf(await this.treeAt(place));
    for (const other of among) if (sizeOf(await this.treeAt(other)) > size) return false;
    return true;
  }

  private async find<T>(index: ContentIndex<T>, { source }: Move): Promise<T | undefined> {
    return index.find(await this.treeAt(source)).catch(failOn(pathOf(source)));
  }

  private async haveSameContent({ source }: Move, other: Move): Promise<boolean> {
    return areEqualTrees(await this.treeAt(source), await this.treeAt(other.source)).catch(failOn(pathOf(source)));
  }

  private treeAt({ folder, name }: Place): Promise<Tree> {
    const path = folder.prefix + name;
    return getOrAdd(this.trees, path, () => listTree(path, { fileSystem: this.fileSystem }).catch(failOn(path)));
  }

  private formsIn(folder: Folder): NumberedForms {
    return getOrAdd(this.forms, folder, () => new NumberedForms(folder));
  }
}

function sourcesOf(unit: readonly Move[]): Place[] {
  return unit.map(({ source }) => source);
}

/** Either of two files may be the one that cannot be read, and Node's error says which. */
function failOn(path: Path): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw withPath(error.path ?? path, error);
  };
}
