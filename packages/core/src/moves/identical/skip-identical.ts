import type { Path } from '../../paths/bytes.js';
import type { Folder } from '../../paths/folder.js';
import { numberedName } from '../../paths/name.js';
import { PlaceMap } from '../../paths/place-map.js';
import { getOrAdd } from '../../system/collections.js';
import { fileSystemAt } from '../../system/file-system.js';
import { bindUnit, bySource, stemLengthOf, unitsOf, type Move } from '../plan/move.js';
import type { SidecarTest } from '../plan/stems.js';
import { ContentIndex } from './content-index.js';
import { Contents } from './contents.js';
import { NumberedForms, type NumberedForm } from './numbered-forms.js';

/** The cancelled moves, each with the move that takes its bytes to the target, unless they are there already. */
export type IdenticalMoves = ReadonlyMap<Move, Move | undefined>;

/** Cancels each move whose bytes are at its target, at a numbered form of it, or on their way there. */
export async function skipIdentical(
  moves: readonly Move[],
  keepsSources: boolean,
  isSidecar: SidecarTest = () => false,
): Promise<IdenticalMoves> {
  // Planning reports a source that is missing.
  const changing = moves.filter(({ stays, source }) => !stays && source.folder.has(source.name));
  if (changing.length === 0) return new Map();
  const search = new Search(changing, keepsSources, isSidecar);
  await search.findAtTargets();
  const isChanging = new Set(changing);
  for (const unit of unitsOf(moves)) await search.settle(unit.filter((move) => isChanging.has(move)));
  return search.identical;
}

class Search {
  readonly identical = new Map<Move, Move | undefined>();
  private readonly contents: Contents;
  private readonly bySource: PlaceMap<Move>;
  /** For each move, all the moves that ask for the same name. */
  private readonly sameTarget = new Map<Move, Move[]>();
  private readonly onTheirWay = new Map<Move[], ContentIndex<Move>>();
  /** By new name, the sidecars that are on their way without a photo. */
  private readonly sentAlone = new PlaceMap<ContentIndex<Move>>();
  /** The first form of its target that has the bytes of a move. */
  private readonly atTarget = new Map<Move, NumberedForm>();
  private readonly forms = new Map<Folder, NumberedForms>();

  constructor(
    moves: readonly Move[],
    private readonly keepsSources: boolean,
    private readonly isSidecar: SidecarTest,
  ) {
    const target = moves.find(({ folder }) => folder.state === 'present')?.folder ?? moves[0]!.source.folder;
    this.contents = new Contents(fileSystemAt(moves[0]!.source.folder.prefix, target.prefix));
    this.bySource = bySource(moves);
    const groups = new PlaceMap<Move[]>();
    for (const move of moves) {
      groups.add(move.folder, move.name, []);
      const group = groups.get(move.folder, move.name)!;
      group.push(move);
      this.sameTarget.set(move, group);
    }
  }

  findAtTargets(): Promise<void> {
    const { contents } = this;
    return contents.fileSystem.forEach([...new Set(this.sameTarget.values())], async (group) => {
      const forms = this.formsFor(group[0]!, group.map(stemLengthOf));
      if (forms.length === 0) return;
      const index = new ContentIndex<NumberedForm>(contents.fileSystem);
      for (const form of forms) index.add(await contents.treeAt({ folder: group[0]!.folder, name: form.name }), form);
      for (const move of group) {
        const form = await contents.find(index, move.source);
        if (form) this.atTarget.set(move, form);
      }
    });
  }

  /** A pair is placed by its largest photo. Sidecars place nothing, unless there is no photo. */
  async settle(unit: readonly Move[]): Promise<void> {
    const photos = this.photosOf(unit);
    const found = new Map<Move, NumberedForm>();
    for (const move of unit) {
      const form = this.isSidecar(move.source.name) ? await this.findSidecar(move, photos) : this.atTarget.get(move);
      if (form) found.set(move, form);
    }
    // An earlier run may have put the members under different numbers, and must leave nothing to do.
    if (found.size === unit.length) return unit.forEach((move) => this.cancel(move, undefined));
    const leaders = photos.length > 0 ? photos : unit;
    for (const move of leaders) {
      const form = found.get(move);
      if (form && ((await this.isMain(move, unit)) || (await this.isMainAtTarget(move, form))))
        return this.joinExisting(unit, form.count, found);
    }
    for (const move of leaders) {
      const other = await this.contents.find(this.onTheirWay.get(this.sameTarget.get(move)!), move.source);
      if (!other) continue;
      if ((photos.length > 0 && (await this.isMain(move, unit))) || (await this.isMain(other, other.unit ?? [other])))
        return this.joinMoving(unit, other);
    }
    for (const move of unit) await this.send(move);
  }

  /** The main file is at the target under this number, so the members that are missing there get that number too. */
  private async joinExisting(unit: readonly Move[], count: number, found: ReadonlyMap<Move, unknown>): Promise<void> {
    const differing: Move[] = [];
    for (const move of unit) {
      const name = nameAt(move, count);
      if (!move.folder.has(name)) {
        Object.assign(move, { name, unit: undefined, stemLength: undefined });
        await this.sendAlone(move);
      } else if (found.has(move)) this.cancel(move, undefined);
      else differing.push(move);
    }
    await this.sendParted(differing);
  }

  private async joinMoving(unit: readonly Move[], main: Move): Promise<void> {
    const differing: Move[] = [];
    for (const move of unit) {
      const others = main.unit ?? [main];
      const counterpart = others.find((other) => this.sameTarget.get(other) === this.sameTarget.get(move));
      if (counterpart === undefined) {
        bindUnit([...others, move]);
        await this.send(move);
      } else if (counterpart === main || (await this.contents.areEqual(move.source, counterpart.source)))
        this.cancel(move, counterpart);
      else differing.push(move);
    }
    await this.sendParted(differing);
  }

  /** Members that differ from those at the place of their pair are left to `--on-conflict`. */
  private async sendParted(members: readonly Move[]): Promise<void> {
    for (const move of this.photosOf(members)) {
      const other = await this.contents.find(this.onTheirWay.get(this.sameTarget.get(move)!), move.source);
      if (other && members.length === 1) this.cancel(move, other);
      else await this.send(move);
    }
    if (this.photosOf(members).length === 0) for (const move of members) await this.sendAlone(move);
    const unit = members.filter((move) => !this.identical.has(move));
    for (const move of unit) move.isParted = true;
    bindUnit(unit);
  }

  private async sendAlone(move: Move): Promise<void> {
    this.sentAlone.add(move.folder, move.name, new ContentIndex(this.contents.fileSystem));
    const index = this.sentAlone.get(move.folder, move.name)!;
    const other = await this.contents.find(index, move.source);
    if (other) this.cancel(move, other);
    else index.add(await this.contents.treeAt(move.source), move);
  }

  private async send(move: Move): Promise<void> {
    const group = this.sameTarget.get(move)!;
    if (group.length === 1) return;
    const index = getOrAdd(this.onTheirWay, group, () => new ContentIndex<Move>(this.contents.fileSystem));
    index.add(await this.contents.treeAt(move.source), move);
  }

  private cancel(move: Move, carrier: Move | undefined): void {
    move.cancel();
    Object.assign(move, { unit: undefined, stemLength: undefined });
    this.identical.set(move, carrier);
  }

  /** A form with the bytes of a sidecar that is beside one of these photos, or beside none. */
  private async findSidecar(move: Move, photos: readonly Move[]): Promise<NumberedForm | undefined> {
    const first = this.atTarget.get(move);
    if (first === undefined || (first.count === 1 && photos.length === 0)) return first;
    const { contents } = this;
    const { folder } = move;
    const isOwn = async (form: NumberedForm): Promise<boolean> => {
      for (const photo of photos) {
        const place = { folder: photo.folder, name: nameAt(photo, form.count) };
        if (this.atTarget.get(photo)?.count === form.count) return true;
        if (this.atTarget.has(photo) && place.folder.has(place.name) && (await contents.areEqual(photo.source, place)))
          return true;
      }
      return this.withStemOf(move, form).every(this.isSidecar);
    };
    const forms = this.formsFor(move, [stemLengthOf(move)]);
    const likely = forms.filter(({ count }) => photos.some((photo) => this.atTarget.get(photo)?.count === count));
    for (const form of [...likely, ...forms])
      if ((await isOwn(form)) && (await contents.areEqual(move.source, { folder, name: form.name }))) return form;
    return undefined;
  }

  private photosOf(unit: readonly Move[]): Move[] {
    return unit.filter(({ source }) => !this.isSidecar(source.name));
  }

  private isMain(move: Move, unit: readonly Move[]): Promise<boolean> {
    const photos = this.photosOf(unit);
    const rivals = (photos.length > 0 ? photos : unit).map(({ source }) => source);
    return rivals.includes(move.source) ? this.contents.isLargest(move.source, rivals) : Promise.resolve(false);
  }

  private isMainAtTarget(move: Move, form: NumberedForm): Promise<boolean> {
    const { folder } = move;
    const photos = this.withStemOf(move, form).filter((name) => !this.isSidecar(name));
    return this.contents.isLargest(
      { folder, name: form.name },
      photos.map((name) => ({ folder, name })),
    );
  }

  private withStemOf(move: Move, { name }: NumberedForm): readonly Path[] {
    return this.formsIn(move.folder).withStem(name.slice(0, stemLengthOf(move) + name.length - move.name.length));
  }

  /** Not those that leave, nor sources for this very name: `report_2024.pdf` is no earlier copy of itself. */
  private formsFor(move: Move, stemLengths: readonly number[]): NumberedForm[] {
    return this.formsIn(move.folder)
      .of(move.name, new Set(stemLengths))
      .filter(({ name }) => {
        const owner = this.bySource.get(move.folder, name);
        return !owner || (this.keepsSources && this.sameTarget.get(owner) !== this.sameTarget.get(move));
      });
  }

  private formsIn(folder: Folder): NumberedForms {
    return getOrAdd(this.forms, folder, () => new NumberedForms(folder));
  }
}

function nameAt(move: Move, count: number): Path {
  return count === 1 ? move.name : numberedName(move.name, count, stemLengthOf(move));
}
