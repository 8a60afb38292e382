import { fsyncSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { errorCode, withPath } from '../paths/errors.js';
import { FILESYSTEM, filesystemType } from '../paths/filesystem.js';
import { fileSystemFor, type FileSystem } from './file-system.js';
import { withFile } from './io.js';
import { syncFilesystem } from './libc.js';

/** How to put a number of new files on the disk: not at all, by one call for their filesystem, or one by one. */
export type SyncMethod = 'none' | 'filesystem' | 'each';

const MAX_SINGLE_SYNCS = 64;
// On FUSE and network filesystems, syncfs may not reach the fileSystem.
const HONOURS_SYNCFS = new Set([FILESYSTEM.ext4, FILESYSTEM.xfs, FILESYSTEM.btrfs, FILESYSTEM.overlay]);
// Some filesystems cannot sync a folder, and one that may be written but not read cannot be opened to try.
const CANNOT_SYNC_FOLDER = new Set(['EINVAL', 'ENOTSUP', 'ENOSYS', 'EACCES', 'EPERM', 'ENOENT', 'ENOTDIR']);

export function chooseSyncMethod(folder: Path, fileCount: number): SyncMethod {
  const type = filesystemType(folder);
  if (type === FILESYSTEM.tmpfs) return 'none';
  return fileCount > MAX_SINGLE_SYNCS && HONOURS_SYNCFS.has(type) && syncFilesystem() ? 'filesystem' : 'each';
}

/** Makes the names in these folders survive a power cut. */
export async function syncFolders(folders: Iterable<Path>, given: FileSystem | number): Promise<void> {
  const fileSystem = typeof given === 'number' ? fileSystemFor(given) : given;
  await fileSystem.forEach([...folders], async (folder) => {
    try {
      const fd = await fileSystem.open(forSystem(folder || '.'), 'r');
      await fileSystem.fsync(fd).finally(() => fileSystem.close(fd));
    } catch (error) {
      if (!cannotSyncFolder(error)) throw withPath(folder || '.', error);
    }
  });
}

/** Syncs many folders of one device by one call, where that is possible. Returns whether they are synced. */
export function trySyncTogether(folders: readonly Path[]): boolean {
  if (folders.length <= MAX_SINGLE_SYNCS) return false;
  try {
    const method = chooseSyncMethod(folders[0]!, folders.length);
    if (method === 'filesystem') withFile(folders[0] || '.', 'r', syncFilesystem()!);
    return method !== 'each';
  } catch (error) {
    if (cannotSyncFolder(error)) return false;
    throw withPath(folders[0] || '.', error);
  }
}

export function syncFolder(folder: Path): void {
  try {
    withFile(folder || '.', 'r', fsyncSync);
  } catch (error) {
    if (!cannotSyncFolder(error)) throw error;
  }
}

export function cannotSyncFolder(error: unknown): boolean {
  return CANNOT_SYNC_FOLDER.has(errorCode(error) ?? '');
}
