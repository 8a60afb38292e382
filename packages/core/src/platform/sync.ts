import { closeSync, fsyncSync, openSync, statSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { errorCode, onPath, withPath } from '../paths/errors.js';
import { getOrAdd } from '../system/collections.js';
import type { FileSystem } from '../system/file-system.js';
import { tryTo, withFile } from '../system/io.js';
import { platform } from './index.js';
import { SYNC_EACH, type SyncMethod } from './platform.js';

// Some filesystems cannot sync a folder, and one that may be written but not read cannot be opened to try.
const CANNOT_SYNC_FOLDER = new Set(['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES', 'EPERM', 'ENOENT', 'ENOTDIR']);

/** Puts a batch of files or folders on the disk, with one call for each volume where the system has such a call. */
export class BatchSync {
  private readonly methods = new Map<Path, SyncMethod>();
  /** An open folder of each volume that is synced by one call. */
  private readonly volumes = new Map<number, { folder: Path; fd: number }>();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly count: number,
  ) {}

  /** Enters a folder of the batch. Returns whether each of its files must be passed to `add`. */
  syncsEach(folder: Path): boolean {
    return this.methodAt(folder).each !== undefined;
  }

  /** `fd` is open with `platform.syncFlags`, or for writing. */
  async add(folder: Path, fd: number): Promise<void> {
    const { start, each } = this.methodAt(folder);
    start?.(fd);
    await each?.(fd, this.fileSystem);
  }

  /** Nothing is sure to be on the disk before this. */
  finish(): void {
    try {
      for (const { folder, fd } of this.volumes.values()) onPath(folder || '.', () => this.methodAt(folder).last!(fd));
    } finally {
      this.close();
    }
  }

  close(): void {
    for (const { fd } of this.volumes.values()) closeSync(fd);
    this.volumes.clear();
  }

  private methodAt(folder: Path): SyncMethod {
    return getOrAdd(this.methods, folder, () => {
      const method = platform.syncMethodAt(folder, this.count);
      return method.last && !tryTo(() => this.openVolume(folder)) ? SYNC_EACH : method;
    });
  }

  /** Now and not at the end: syncfs may not report a write that failed before its descriptor was opened. */
  private openVolume(folder: Path): void {
    const { dev } = statSync(forSystem(folder || '.'));
    getOrAdd(this.volumes, dev, () => ({ folder, fd: openSync(forSystem(folder || '.'), 'r') }));
  }
}

/** Makes the names in these folders survive a power cut. With `isOnOneDevice`, the first stands for the volume. */
export async function syncFolders(
  folders: Iterable<Path>,
  fileSystem: FileSystem,
  isOnOneDevice: boolean = false,
): Promise<void> {
  const all = [...folders];
  const batch = new BatchSync(fileSystem, all.length);
  await fileSystem.forEach(all, async (folder) => {
    const volume = isOnOneDevice ? all[0]! : folder;
    if (!batch.syncsEach(volume)) return;
    try {
      const fd = await fileSystem.open(forSystem(folder || '.'), platform.syncFlags);
      await batch.add(volume, fd).finally(() => fileSystem.close(fd));
    } catch (error) {
      if (!cannotSyncFolder(error)) throw withPath(folder || '.', error);
    }
  });
  batch.finish();
}

export function syncFolder(folder: Path): void {
  try {
    withFile(folder || '.', platform.syncFlags, fsyncSync);
  } catch (error) {
    if (!cannotSyncFolder(error)) throw error;
  }
}

export function cannotSyncFolder(error: unknown): boolean {
  return CANNOT_SYNC_FOLDER.has(errorCode(error) ?? '');
}
