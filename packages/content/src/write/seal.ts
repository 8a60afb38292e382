import type { BigIntStats } from 'node:fs';
import { errorCode } from '@npaths/core/internal/paths';
import { BatchSync, type FileSystem, type Watcher } from '@npaths/core/internal/system';
import { OWNER_READ_WRITE, type HiddenFile } from './hidden-file.js';
import type { HiddenWriter } from './hidden-writer.js';

export type Permissions = Pick<BigIntStats, 'mode' | 'uid' | 'gid'>;

const PERMISSION_BITS = 0o777;
// Some volumes have no modes or owners, and only root may give a file away.
const CANNOT_SET = new Set(['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS']);

/** Gives hidden files their final permissions, and puts them on the disk. `inherited` has those of replaced files. */
export async function seal(
  files: readonly HiddenFile[],
  inherited: ReadonlyMap<HiddenFile, Permissions>,
  writer: HiddenWriter,
  watcher: Watcher,
): Promise<void> {
  const fs = writer.fileSystem;
  const sync = new BatchSync(fs, files.length);
  const changesMode = (file: HiddenFile): boolean => inherited.has(file) || (OWNER_READ_WRITE & ~file.mode) !== 0;
  await writer.store(
    files,
    watcher,
    (file) => sync.syncsEach(file.folder.prefix) || changesMode(file),
    async (file, fd) => {
      if (changesMode(file)) await setPermissions(fs, fd, file.mode, inherited.get(file));
      await sync.add(file.folder.prefix, fd);
    },
  );
  sync.finish();
}

async function setPermissions(fs: FileSystem, fd: number, mode: number, old: Permissions | undefined): Promise<void> {
  const own = await fs.fstat(fd, { bigint: true });
  if (old && old.gid !== own.gid) await ifPossible(fs.fchown(fd, -1, Number(old.gid)));
  const wanted = old ? Number(old.mode) : Number(own.mode) & ~(OWNER_READ_WRITE & ~mode);
  if ((wanted ^ Number(own.mode)) & PERMISSION_BITS) await ifPossible(fs.fchmod(fd, wanted & PERMISSION_BITS));
  if (old && old.uid !== own.uid) await ifPossible(fs.fchown(fd, Number(old.uid), -1));
}

async function ifPossible(change: Promise<void>): Promise<void> {
  try {
    await change;
  } catch (error) {
    if (!CANNOT_SET.has(errorCode(error) ?? '')) throw error;
  }
}
