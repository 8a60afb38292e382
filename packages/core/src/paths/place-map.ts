import type { Path } from './bytes.js';
import type { Folder } from './folder.js';
import { NameMap } from './hash-index.js';

/** A map whose keys are places, compared as their folder compares names. */
export class PlaceMap<T> {
  private readonly byFolder = new Map<Folder, NameMap<T>>();
  private lastFolder: Folder | undefined;
  private lastNames: NameMap<T> | undefined;

  /** `expectedCount` makes room in the first folder, which in a long list is mostly the only one. */
  constructor(private readonly expectedCount: number = 0) {}

  get(folder: Folder, name: Path): T | undefined {
    return this.namesIn(folder)?.get(folder.key(name));
  }

  set(folder: Folder, name: Path, value: T): void {
    this.ensureNamesIn(folder).put(folder.key(name), value, true);
  }

  /** Keeps a value that is there already. Returns whether the place was new. */
  add(folder: Folder, name: Path, value: T): boolean {
    return this.ensureNamesIn(folder).put(folder.key(name), value, false);
  }

  delete(folder: Folder, name: Path): void {
    this.namesIn(folder)?.put(folder.key(name), undefined, true);
  }

  private namesIn(folder: Folder): NameMap<T> | undefined {
    if (folder !== this.lastFolder) this.lastNames = this.byFolder.get((this.lastFolder = folder));
    return this.lastNames;
  }

  private ensureNamesIn(folder: Folder): NameMap<T> {
    if (this.namesIn(folder) === undefined)
      this.byFolder.set(folder, (this.lastNames = new NameMap<T>(this.byFolder.size === 0 ? this.expectedCount : 0)));
    return this.lastNames!;
  }
}
