import { asDir, identityOf, isSameFile } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import type { ListedFile } from './listed-file.js';

/** One name for each file. The other names get `sameAs`. */
export function distinctFiles(files: readonly ListedFile[]): ListedFile[] {
  const index = new FileIndex();
  return files.filter((file) => {
    file.sameAs = index.find(file);
    if (file.sameAs === undefined) index.add(file);
    return file.sameAs === undefined;
  });
}

/** Finds a file by any of its names. Unlike `FileSet` it resolves no path, as entries know their real folders. */
export class FileIndex {
  private readonly byIdentity = new Map<string, ListedFile>();
  private readonly byFoldedPath = new Map<string, ListedFile[]>();

  add(file: ListedFile): void {
    if (file.kind === 'unknown') return;
    this.byIdentity.set(identityOf(file.stats), file);
    getOrAdd(this.byFoldedPath, foldedPathOf(file), () => []).push(file);
  }

  find(file: ListedFile): ListedFile | undefined {
    return (
      this.byIdentity.get(identityOf(file.stats)) ??
      this.byFoldedPath.get(foldedPathOf(file))?.find((other) => isSameFile(file, other))
    );
  }
}

function foldedPathOf({ entry }: ListedFile): string {
  return (asDir(entry.folder.path) + entry.name).normalize().toUpperCase().toLowerCase().replace(/[. ]/g, '');
}
