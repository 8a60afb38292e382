import { asDir, foldPath, identityOf, isSameFile } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import type { ListedFile } from './listed-file.js';

/** One name for each file. The other names get `sameAs`. */
export function distinctFiles(files: readonly ListedFile[]): ListedFile[] {
  const index = new FileIndex();
  return files.filter((file) => (file.sameAs = index.add(file)) === undefined);
}

/** Finds a file by any of its names. Unlike `FileSet` it resolves no path, as entries know their real folders. */
export class FileIndex {
  private readonly byIdentity = new Map<string, ListedFile>();
  private readonly byFoldedPath = new Map<string, ListedFile[]>();

  /** Returns the name under which the file was there already, if it was. */
  add(file: ListedFile): ListedFile | undefined {
    if (file.kind === 'unknown') return undefined;
    const identity = identityOf(file.stats);
    const similar = getOrAdd(this.byFoldedPath, foldedPathOf(file), () => []);
    const known = this.byIdentity.get(identity) ?? similar.find((other) => isSameFile(file, other));
    if (known === undefined) this.byIdentity.set(identity, file);
    similar.push(file);
    return known?.original;
  }

  has(file: ListedFile): boolean {
    if (this.byIdentity.has(identityOf(file.stats))) return true;
    return this.byFoldedPath.get(foldedPathOf(file))?.some((other) => isSameFile(file, other)) ?? false;
  }
}

function foldedPathOf({ entry }: ListedFile): string {
  return foldPath(asDir(entry.folder.path) + entry.name);
}
