import { constants } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { ignoreIfUnsupported, type FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import { cPath, libcFunction } from '../../system/libc.js';
import type { CopySource } from '../platform.js';
import { copyOwner, copyTimes, timespecs } from '../posix/attributes.js';
import { xattrCopier } from '../posix/xattrs.js';

const AT_FDCWD = -2;
const ATTR_BIT_MAP_COUNT = 5;
const ATTR_CMN_CRTIME = 0x200;

const fclonefileat = once(() => libcFunction('int fclonefileat(int, int, const char *, uint32_t)'));

const fsetattrlist = once(() => libcFunction('int fsetattrlist(int, const void *, const void *, size_t, uint32_t)'));

// Finder tags, Finder info and the resource fork are all extended attributes.
const copyXattrs = xattrCopier(
  {
    list: 'long flistxattr(int, void *, size_t, int)',
    get: 'long fgetxattr(int, const char *, void *, size_t, uint32_t, int)',
    set: 'int fsetxattr(int, const char *, const void *, size_t, uint32_t, int)',
  },
  ['com.apple.provenance', 'com.apple.macl', 'com.apple.rootless'],
);

/** Works within one APFS volume. The call makes the whole file or nothing. */
export async function clone(source: CopySource, to: Path, fileSystem: FileSystem): Promise<boolean> {
  const call = fclonefileat();
  if (call === undefined || (await isLocked(source.path, fileSystem))) return false;
  try {
    await fileSystem.call(call, source.fd, AT_FDCWD, cPath(to), 0);
  } catch {
    // The plain copy meets any real error again.
    return false;
  }
  return true;
}

export async function copyAttributes(
  source: CopySource,
  fd: number,
  fileSystem: FileSystem,
): Promise<string | undefined> {
  const mode = await copyOwner(source, fd, fileSystem);
  // Setting an extended attribute takes the permission to write, which the clone of a read-only file lacks.
  if (!(source.stats.mode & 0o200n)) await fileSystem.fchmod(fd, 0o700).catch(ignoreIfUnsupported);
  const { loss } = await copyXattrs(source.fd, fd, fileSystem);
  await copyTimes(source.stats, fd, fileSystem);
  await setCreationTime(fd, source.stats.birthtimeNs, fileSystem);
  await fileSystem.fchmod(fd, mode).catch(ignoreIfUnsupported);
  return loss;
}

/** The clone of a locked file is locked too, and could neither get its name nor be removed. */
function isLocked(path: Path, fileSystem: FileSystem): Promise<boolean> {
  return fileSystem.access(forSystem(path), constants.W_OK).then(
    () => false,
    (error: unknown) => errorCode(error) === 'EPERM',
  );
}

async function setCreationTime(fd: number, nanoseconds: bigint, fileSystem: FileSystem): Promise<void> {
  const call = fsetattrlist();
  if (call === undefined || nanoseconds <= 0n) return;
  const attrlist = Buffer.from(Uint32Array.of(ATTR_BIT_MAP_COUNT, ATTR_CMN_CRTIME, 0, 0, 0, 0).buffer);
  const time = timespecs(nanoseconds);
  await fileSystem.call(call, fd, attrlist, time, time.length, 0).catch((error: unknown) => {
    // This is the answer of a volume that has no such time.
    if (errorCode(error) !== 'EINVAL') ignoreIfUnsupported(error);
  });
}
