import {
  createKeptCopyTest,
  mayBeSameCopy,
  Problems,
  tryOr,
  withParents,
  type Disk,
  type Folder,
} from '@npaths/core/internal';
import type { Group } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import { followLinks, reportErrors, statFiles, type ListedFile } from './listed-file.js';
import { mergeNames } from './same-file.js';

/** Which members of groups are real files, for options that keep some and print the rest for deletion. */
export class RealFiles {
  private readonly isInTrash = createKeptCopyTest([]);

  private constructor(
    private readonly fileOf: ReadonlyMap<Entry, ListedFile>,
    private readonly holders: ReadonlySet<Folder>,
    private readonly disk: Disk,
  ) {}

  /** Within a group, all names of one file and all links to it get one `original`. */
  static async examine(groups: readonly Group[], mustExist: boolean, disk: Disk): Promise<RealFiles> {
    const entries = groups.flatMap(({ members }) => members);
    const files = await statFiles(mustExist ? entries : entries.filter(mayExist));
    const problems = new Problems();
    if (mustExist) reportErrors(files, problems);
    problems.throwIfAny();
    await followLinks(files, disk);

    const fileOf = new Map(files.filter(({ isSound }) => isSound).map((file) => [file.entry, file]));
    const sets = groups.map(({ members }) => members.flatMap((entry) => fileOf.get(entry) ?? []));
    mergeNames(
      sets.map((set) => set.concat(set.flatMap(({ target }) => target ?? []))),
      mayBeSameCopy,
    );
    return new RealFiles(fileOf, foldersAbove(entries), disk);
  }

  /** Links, missing files, the trash and folders that hold other members count only in a group that has nothing else. */
  countsIn(members: readonly Entry[]): (entry: Entry) => boolean {
    return members.some(this.isReal) ? this.isReal : () => true;
  }

  sizeOf(entry: Entry): number {
    const file = this.targetOf(entry);
    return file?.kind === 'file' ? file.size : 0;
  }

  /** Gives the test for another name of a kept file, a link to one, and a folder that holds one. */
  neededBy(kept: readonly Entry[]): (entry: Entry) => boolean {
    const identityOf = (entry: Entry): object => this.targetOf(entry)?.original ?? entry;
    const files = new Set(kept.filter(this.isReal).map(identityOf));
    const above = foldersAbove(kept);
    return (entry) => files.has(identityOf(entry)) || this.isFolderIn(above, entry);
  }

  private readonly isReal = (entry: Entry): boolean => {
    const file = this.fileOf.get(entry);
    return (
      file !== undefined &&
      file.kind !== 'link' &&
      !file.sameAs &&
      !this.isInTrash(entry) &&
      !this.isFolderIn(this.holders, entry)
    );
  };

  private targetOf(entry: Entry): ListedFile | undefined {
    return this.fileOf.get(entry)?.target ?? this.fileOf.get(entry);
  }

  private isFolderIn(folders: ReadonlySet<Folder>, entry: Entry): boolean {
    return this.fileOf.get(entry)?.kind === 'folder' && folders.has(this.disk.step(entry.folder, entry.name));
  }
}

function foldersAbove(entries: readonly Entry[]): Set<Folder> {
  return new Set([...new Set(entries.map(({ folder }) => folder))].flatMap(withParents));
}

/** A listing answers for many names that have no files, far more cheaply than as many failed look-ups. */
function mayExist({ folder, name }: Entry): boolean {
  return tryOr(() => folder.has(name), true);
}
