import { Move } from '@npaths/core/internal/moves';
import {
  APPLE_DOUBLE_PREFIX,
  isAppleDouble,
  pathOf,
  PlaceMap,
  plural,
  shown,
  type Folder,
} from '@npaths/core/internal/paths';
import { getOrAdd, platform } from '@npaths/core/internal/system';
import type { Entry, Note } from '../../template/context.js';

// Where a volume has no extended attributes, macOS keeps those of `name` in an AppleDouble file, `._name`.
/** The list without each `._name` whose file is in it and passes `match`. Those follow their files. */
export function withoutAppleDoubles(entries: Entry[], match: RegExp | undefined): Entry[] {
  if (!entries.some(isAppleDouble)) return entries;
  const followers = new PlaceMap<true>();
  for (const { folder, name } of entries)
    if (match?.test(name) ?? true) followers.set(folder, APPLE_DOUBLE_PREFIX + name, true);
  return entries.filter(({ folder, name }) => !followers.get(folder, name));
}

/** A move for each `._name` whose file moves, unless it has a move of its own or the system takes it along. */
export function moveAppleDoubles(moves: readonly Move[], note: Note): Move[] {
  const own = moves.filter(({ source }) => isAppleDouble(source));
  noteRenamedAlone(own, note);
  const movesItself = new Map<Folder, boolean>();
  const hasOwnMove = new PlaceMap<true>();
  for (const { source } of own) hasOwnMove.set(source.folder, source.name, true);
  return moves
    .filter(({ stays, source }) => !stays && source.folder.has(APPLE_DOUBLE_PREFIX + source.name))
    .filter(({ source }) => !hasOwnMove.get(source.folder, APPLE_DOUBLE_PREFIX + source.name))
    .filter(
      ({ source: { folder } }) =>
        !getOrAdd(movesItself, folder, () => platform.volumeAt(folder.prefix).movesAppleDouble ?? false),
    )
    .map((move) => new Move(appleDoubleOf(move.source), appleDoubleOf(move)));
}

function noteRenamedAlone(moves: readonly Move[], note: Note): void {
  const renamed = moves.filter(({ name, source }) => name !== source.name);
  if (renamed.length === 0) return;
  const example = shown(pathOf(renamed[0]!.source)) + (renamed.length > 1 ? ', ...' : '');
  note(
    `renaming ${plural(renamed.length, 'file')} (${example}) in which macOS keeps the attributes of another file; ` +
      `--exclude '._*' leaves such files out`,
  );
}

function appleDoubleOf({ dir, folder, name }: Entry): Entry {
  return { dir, folder, name: APPLE_DOUBLE_PREFIX + name };
}
