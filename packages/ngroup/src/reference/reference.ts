import { accessSync, constants } from 'node:fs';
import { walkFolder } from '@npaths/kit/cli';
import {
  forSystem,
  leadsToFolder,
  NpathsError,
  onPath,
  Problems,
  realPath,
  splitPath,
  type Disk,
  type Folder,
  type Path,
} from '@npaths/core/internal/paths';
import { toEntries } from '@npaths/kit/select';
import { jobsForEntries } from '@npaths/kit/template';
import { FileIndex } from '../files/file-index.js';
import { reportErrors, statFile, statFiles, type ListedFile } from '../files/listed-file.js';

/** Lists all that `--against` names, dot names included. No option that chooses paths applies to it. */
export async function readReference(roots: readonly Path[], disk: Disk): Promise<Reference> {
  const found: ListedFile[][] = [];
  const enclosing: ListedFile[] = [];
  let jobs = 1;
  for (const root of roots) {
    if (root === '') throw new NpathsError("--against '': an empty value is not a path");
    onPath(root, () => accessSync(forSystem(root), constants.R_OK));
    const real = onPath(root, () => realPath(root));
    const paths = leadsToFolder(root) ? await walkFolder(root, { dirs: true }) : [root, real];
    const entries = toEntries(paths, disk);
    const jobsHere = jobsForEntries(entries);
    found.push(await statFiles(entries, jobsHere));
    jobs = Math.max(jobs, jobsHere);
    const top = leadsToFolder(root) ? disk.folderAt(real) : disk.locate(splitPath(real)).folder;
    for (const { path } of withParents(top)) enclosing.push(statFile(disk.locate(splitPath(path))));
  }
  const reference = new Reference(found.flat(), enclosing, jobs, disk);
  reference.throwIfUnreadable();
  return reference;
}

export class Reference {
  /** Its links to folders elsewhere, which are not searched. */
  readonly linksToFolders: ListedFile[] = [];
  private readonly members = new FileIndex();
  private readonly linkedFiles = new FileIndex();
  private readonly linkedFolders = new Set<Folder>();
  private readonly targets = new Map<ListedFile, ListedFile | undefined>();

  constructor(
    readonly files: readonly ListedFile[],
    /** The folders that were named, and those above them: removing one would remove the reference. */
    enclosing: readonly ListedFile[],
    readonly jobs: number,
    private readonly disk: Disk,
  ) {
    for (const file of files.concat(enclosing)) this.members.add(file);
    for (const link of files) {
      const target = link.kind === 'link' ? this.resolve(link) : undefined;
      if (target === undefined || this.members.has(target)) continue;
      this.linkedFiles.add(target);
      if (target.kind !== 'folder') continue;
      this.linkedFolders.add(disk.folderAt(target.path));
      this.linksToFolders.push(link);
    }
  }

  /** Whether the file is part of the reference, by any name, or is a link to a part. */
  contains(file: ListedFile): boolean {
    if (this.members.has(file)) return true;
    const target = file.kind === 'link' ? this.resolve(file) : undefined;
    return target !== undefined && this.members.has(target);
  }

  /** Whether a link in the reference leads to the file or to a folder above it, and would break without it. */
  linksTo(file: ListedFile): boolean {
    if (this.linkedFiles.has(this.resolve(file) ?? file)) return true;
    return this.linkedFolders.size > 0 && withParents(file.entry.folder).some((one) => this.linkedFolders.has(one));
  }

  /** The file itself, or what it leads to if it is a link. Nothing for a broken link. */
  resolve(file: ListedFile): ListedFile | undefined {
    if (file.kind !== 'link') return file;
    if (!this.targets.has(file)) this.targets.set(file, this.follow(file));
    return this.targets.get(file);
  }

  /** A file that was not compared may be the only match, so no answer can be trusted. */
  throwIfUnreadable(): void {
    const problems = new Problems();
    reportErrors(this.files, problems);
    problems.throwIfAny('the reference must be readable');
  }

  private follow(link: ListedFile): ListedFile | undefined {
    try {
      return statFile(this.disk.locate(splitPath(realPath(link.path))));
    } catch {
      return undefined;
    }
  }
}

function withParents(folder: Folder): Folder[] {
  const folders: Folder[] = [];
  for (let next: Folder | undefined = folder; next !== undefined; next = next.parent) folders.push(next);
  return folders;
}
