import {
  APPLE_DOUBLE_PREFIX,
  bindUnit,
  bySource,
  extensionStart,
  getOrAdd,
  groupBy,
  Move,
  nameStart,
  once,
  platform,
  stemLengthOf,
  type Located,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '../template/context.js';
import { isSidecar } from './kinds.js';
import { appleDoubleOf, isPlain } from './units.js';

/** A rule, as it applies to one unit: with the number, date and batch of the unit's leader. */
export interface UnitRule {
  /** What the substitutions make of a name, with any folders that they put before it. */
  readonly substitute: (name: Path) => Path;
  /** Where `--to` and `--into` put a file that has that name. */
  readonly place: (substituted: Path) => Located;
  /** Whether `place` gives another folder at each call, as with `{rand}`. */
  readonly isRandom?: boolean;
}

/** The chosen files of each unit, by its leader: its first photo that has a plain name. Leaders keep their order. */
export function groupByLeader(entries: readonly Entry[]): Map<Entry, Entry[]> {
  const byLeader = new Map<Entry, Entry[]>();
  for (const members of groupBy(entries, (entry) => entry.member?.unit ?? entry).values()) {
    const photos = members.filter(({ member }) => !member?.photo);
    // Sidecars that were chosen without their photo are files like any other.
    if (photos.length === 0) for (const entry of members) byLeader.set(entry, [entry]);
    else byLeader.set(photos.find(isPlain) ?? photos[0]!, members);
  }
  return new Map(entries.filter((entry) => byLeader.has(entry)).map((leader) => [leader, byLeader.get(leader)!]));
}

/** One move for each member. All get the leader's new stem, and the planner numbers or skips them together. */
export function moveUnit(leader: Entry, members: readonly Entry[], rule: UnitRule): Move[] {
  const substituted = rule.substitute(leader.name);
  const first = rule.place(substituted);
  if (leader.member === undefined || leader.member.photo) return [new Move(leader, first)];

  const oldStem = stemOf(leader.name, leader.name);
  const [middleStem, stem] = [stemOf(substituted, leader.name), stemOf(first.name, leader.name)];
  const moves = new Map([[leader, Object.assign(new Move(leader, first), { stemLength: stem.length })]]);
  const isChosen = new Set(members);

  const moveOf = (entry: Entry): Move => {
    const { mark, suffix, host } = entry.member!;
    const own = rule.substitute(entry.name);
    const keepsStem = own.startsWith(middleStem) && own.startsWith(`${mark}.`, middleStem.length);
    // The rule is about this name, and not about the photo's.
    if (!keepsStem && middleStem === oldStem && own !== entry.name) return new Move(entry, rule.place(own));

    // A template sees the stem and the last extension only, so that {stem} is the same for all.
    const newSuffix = keepsStem ? own.slice(middleStem.length + mark.length) : suffix;
    const last = newSuffix.slice(Math.max(0, newSuffix.lastIndexOf('.')));
    const placed = rule.place(middleStem + last);
    const placedLast = placed.name.slice(stemOf(placed.name, `_${last}`).length);
    const takesPhotos = isSidecar(entry) && placedLast === first.name.slice(stem.length);
    let inner = newSuffix.slice(0, newSuffix.length - last.length);
    let at = isPlain(entry) && !rule.isRandom ? placed : first;
    if (host && isChosen.has(host)) {
      at = getOrAdd(moves, host, () => moveOf(host));
      inner = withHostSuffix(inner, host.member!.suffix, at.name.slice(stem.length + host.member!.mark.length));
    }
    const name = stem + mark + inner + (takesPhotos ? last : placedLast);
    // A maker's name that does not start with the stem, such as GL010001.LRV, stays if the rule changes nothing.
    const isKept = name === oldStem + mark + suffix && name !== entry.name;
    const move = new Move(entry, { dir: at.dir, folder: at.folder, name: isKept ? entry.name : name });
    return Object.assign(move, { stemLength: isKept ? extensionStart(entry.name) : stem.length });
  };

  for (const entry of members) getOrAdd(moves, entry, () => moveOf(entry)).isCompanion = isSidecar(entry);
  const unit = [...moves.values()];
  if (unit.length > 1) bindUnit(unit);
  return unit;
}

/** Adds to its unit a move for the `._name` of each file, unless that has a move already or the system takes it along. */
export function withAppleDoubles(moves: readonly Move[]): readonly Move[] {
  const listed = once(() => bySource(moves));
  const added: Move[] = [];
  for (const move of moves) {
    const source = move.stays && !move.unit ? undefined : appleDoubleToMove(move.source);
    if (source === undefined || listed().get(source.folder, source.name)) continue;
    const follower = new Move(source, { dir: move.dir, folder: move.folder, name: APPLE_DOUBLE_PREFIX + move.name });
    added.push(
      Object.assign(follower, { isCompanion: true, stemLength: stemLengthOf(move) + APPLE_DOUBLE_PREFIX.length }),
    );
    bindUnit([...(move.unit ?? [move]), follower]);
  }
  return added.length === 0 ? moves : moves.concat(added);
}

export function appleDoubleToMove(file: Located): Located | undefined {
  const found = appleDoubleOf(file);
  return found && !platform.volumeAt(file.folder.prefix).movesAppleDouble ? found : undefined;
}

/** a.JPG.xmp becomes a.jpg.xmp if its photo becomes a.jpg. */
function withHostSuffix(inner: string, before: string, after: string): string {
  const isRenamed = after !== before && after.split('.').length === before.split('.').length;
  return isRenamed && inner.toLowerCase().startsWith(before.toLowerCase()) ? after + inner.slice(before.length) : inner;
}

/** A new stem may hold dots, so the old extension is the better guide to where it ends. */
function stemOf(name: Path, oldName: Path): Path {
  const extension = oldName.slice(extensionStart(oldName));
  const start = extension === '' ? name.length : `${name}.`.toLowerCase().lastIndexOf(`${extension.toLowerCase()}.`);
  const cut = nameStart(name);
  return name.slice(
    0,
    start > cut && name.toLowerCase().length === name.length ? start : cut + extensionStart(name.slice(cut)),
  );
}
