import type { Path } from '../paths/bytes.js';
import type { Place } from './disk.js';
import type { Folder } from './folder.js';

/** A map whose keys are places, compared as their folder compares names. */
export class PlaceMap<T> {
  private readonly byFolder = new Map<Folder, Map<Path, T>>();

  get(folder: Folder, name: Path): T | undefined {
    return this.byFolder.get(folder)?.get(folder.key(name));
  }

  set(folder: Folder, name: Path, value: T): void {
    this.namesIn(folder).set(folder.key(name), value);
  }

  /** Keeps a value that is there already. Returns whether the place was new. */
  add(folder: Folder, name: Path, value: T): boolean {
    const names = this.namesIn(folder);
    const key = folder.key(name);
    if (names.has(key)) return false;
    names.set(key, value);
    return true;
  }

  delete(folder: Folder, name: Path): void {
    this.byFolder.get(folder)?.delete(folder.key(name));
  }

  private namesIn(folder: Folder): Map<Path, T> {
    let names = this.byFolder.get(folder);
    if (names === undefined) this.byFolder.set(folder, (names = new Map<Path, T>()));
    return names;
  }
}

export function byPlace<T extends Place>(places: readonly T[]): PlaceMap<T> {
  const map = new PlaceMap<T>();
  for (const place of places) map.set(place.folder, place.name, place);
  return map;
}
