import { Disk, type Place } from '../../files/disk.js';
import { Folder, prefixFrom } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { splitPath } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { getOrAdd } from '../../system/collections.js';

/** What a name holds after a simulated change: the file from another place, a new folder, or nothing. */
type Content = Place | Folder | null;

/** The disk as it is, with changes that are only imagined. */
export class SimulatedDisk {
  private readonly disk = new Disk();
  private readonly changed = new PlaceMap<Content>();
  private readonly folders = new Map<Path, Folder>();

  placeOf(path: Path): Place {
    const { dir, name } = splitPath(path);
    return { folder: this.folderAt(dir), name };
  }

  folderAt(path: Path): Folder {
    return getOrAdd(this.folders, path, () => {
      const root = pathRules.rootOf(path);
      const names = path.slice(root.length).split('/');
      return names.reduce((folder, name) => this.enter({ folder, name }), this.disk.folderAt(root));
    });
  }

  holds({ folder, name }: Place): boolean {
    const content = this.changed.get(folder, name);
    return content === undefined ? folder.has(name) : content !== null;
  }

  /** Whether the name holds what it really does. */
  isUnchanged({ folder, name }: Place): boolean {
    return this.changed.get(folder, name) === undefined;
  }

  enter({ folder, name }: Place): Folder {
    const content = this.changed.get(folder, name);
    if (content === undefined) return this.disk.step(folder, name);
    if (content === null) return new Folder(folder, name, 'missing', this.disk);
    return content instanceof Folder ? content : this.disk.step(content.folder, content.name);
  }

  move(from: Place, to: Place): void {
    this.changed.set(to.folder, to.name, this.changed.get(from.folder, from.name) ?? from);
    this.remove(from);
  }

  replace(place: Place): void {
    if (this.isUnchanged(place) && this.holds(place)) this.changed.set(place.folder, place.name, place);
  }

  makeFolder({ folder, name }: Place): void {
    this.changed.set(folder, name, new Folder(folder, name, 'missing', this.disk));
  }

  remove({ folder, name }: Place): void {
    this.changed.set(folder, name, null);
  }

  /** A stage may have changed where paths lead. */
  endStage(): void {
    this.folders.clear();
  }

  /** A path for a message. */
  spell(folder: Path, name: Path): Path {
    return prefixFrom(this.disk.workingDirectory, folder) + name;
  }
}
