import { accessSync, constants } from 'node:fs';
import {
  blockingFileSystem,
  foldPath,
  forSystem,
  isSurelySameFile,
  leadsToFolder,
  NpathsError,
  onPath,
  Problems,
  realPath,
  splitPath,
  withParents,
  type Disk,
  type FileIndex,
  type FileSystem,
  type Folder,
  type Path,
} from '@npaths/core/internal';
import { listFolder } from '@npaths/kit/cli';
import { ListedPaths } from '@npaths/kit/select';
import { fileSystemOfEntries } from '@npaths/kit/template';
import type { Request } from '../command/config.js';
import type { FileAndModel, FileReader } from '../content/file-reader.js';
import { keptCopies } from '../files/false-copies.js';
import { followLinks, reportErrors, statFiles, type ListedFile } from '../files/listed-file.js';
import { indexOf, otherNamesOf } from '../files/same-file.js';

/** Lists all that `--against` names, dot names included. No option that chooses paths applies to it. */
export async function readReference(roots: readonly Path[], request: Request): Promise<Reference> {
  const { disk } = request;
  const found: ListedFile[][] = [];
  const enclosing: Folder[] = [];
  let slowest = blockingFileSystem;
  for (const root of roots) {
    if (root === '') throw new NpathsError("--against '': an empty value is not a path");
    onPath(root, () => accessSync(forSystem(root), constants.R_OK));
    const real = onPath(root, () => realPath(root));
    const list = leadsToFolder(root) ? await listFolder(root, { dirs: true }) : new ListedPaths([root, real]);
    const entries = list.entries(disk);
    const fileSystem = fileSystemOfEntries(entries);
    found.push(await statFiles(entries, fileSystem));
    if (fileSystem.jobs > slowest.jobs) slowest = fileSystem;
    enclosing.push(...withParents(disk.folderAt(leadsToFolder(root) ? real : splitPath(real).dir)));
  }
  const files = found.flat();
  await followLinks(files, disk);
  const contents = files.filter(({ kind }) => kind !== 'folder' || request.takesFolders);
  const placeOf = (file: ListedFile): ListedFile['entry'] => (file.target ?? file).entry;
  const kept = new Set(
    keptCopies(
      contents.flatMap((file) => (file.target ? [file.entry, placeOf(file)] : file.entry)),
      roots,
      request,
    ),
  );
  const reference = new Reference(
    files,
    contents.filter((file) => kept.has(file.entry) && kept.has(placeOf(file))),
    await statFiles(
      enclosing.map(({ path }) => disk.locate(splitPath(path))),
      blockingFileSystem,
    ),
    slowest,
    disk,
  );
  reference.throwIfUnreadable();
  return reference;
}

export class Reference {
  /** Its links to folders elsewhere, which are not searched. */
  readonly linksToFolders: ListedFile[];
  private readonly members: FileIndex<ListedFile>;
  private readonly linkedFiles: FileIndex<ListedFile>;
  private readonly linkedFolders: Set<Folder>;

  constructor(
    readonly files: readonly ListedFile[],
    /** Those that may be a match. */
    readonly keptFiles: readonly ListedFile[],
    /** The folders that were named, and those above them: removing one would remove the reference. */
    enclosing: readonly ListedFile[],
    readonly fileSystem: FileSystem,
    private readonly disk: Disk,
  ) {
    this.members = indexOf(files.concat(enclosing));
    const linksOut = files.filter(({ target }) => target && otherNamesOf(target, this.members).length === 0);
    this.linkedFiles = indexOf(linksOut.map(({ target }) => target!));
    this.linksToFolders = linksOut.filter(({ target }) => target!.kind === 'folder');
    this.linkedFolders = new Set(this.linksToFolders.map(({ target }) => disk.folderAt(target!.path)));
  }

  /** The files that are part of the reference by any name, or are links to a part. In doubt, the bytes decide. */
  async findOwn(files: readonly ListedFile[], reader: FileReader): Promise<Set<ListedFile>> {
    const own = new Set<ListedFile>();
    const inDoubt: FileAndModel[] = [];
    for (const file of files) {
      const models = otherNamesOf(file, this.members);
      const isSure = (model: ListedFile): boolean =>
        !file.hasContent || areOnePlace(file, model) || isSurelySameFile(file, model);
      if (models.some(isSure) || (file.target && otherNamesOf(file.target, this.members).length > 0)) own.add(file);
      else for (const model of models) inDoubt.push({ file, model });
    }
    for (const file of await reader.findEqual(inDoubt)) own.add(file);
    return own;
  }

  /** Whether this very name is in the reference, as it is or through another mount. A hard link elsewhere is not. */
  holds(file: ListedFile): boolean {
    const folderOf = ({ entry }: ListedFile): Folder => this.disk.firstMounts.get(entry.folder) ?? entry.folder;
    return otherNamesOf(file, this.members).some(
      (member) =>
        member.stats.dev !== file.stats.dev ||
        (folderOf(member) === folderOf(file) && foldPath(member.entry.name) === foldPath(file.entry.name)),
    );
  }

  /** Whether a link in the reference leads to the file or to a folder above it, and would break without it. */
  linksTo(file: ListedFile): boolean {
    if (otherNamesOf(file.target ?? file, this.linkedFiles).length > 0) return true;
    return this.linkedFolders.size > 0 && withParents(file.entry.folder).some((one) => this.linkedFolders.has(one));
  }

  /** A file that was not compared may be the only match, so no answer can be trusted. */
  throwIfUnreadable(): void {
    const problems = new Problems();
    reportErrors(this.files, problems);
    problems.throwIfAny('the reference must be readable');
  }
}

/** Decides by the folders' real paths, which needs no request to the volume. */
function areOnePlace({ entry: one }: ListedFile, { entry: other }: ListedFile): boolean {
  return one.folder === other.folder && one.name === other.name;
}
