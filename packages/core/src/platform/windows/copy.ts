import { chmodSync, constants } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { errorCode, shown } from '../../paths/errors.js';
import { ignoreIfUnsupported, seconds, type FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import type { CopySource } from '../platform.js';
import { handleOf, kernel32Function } from './kernel32.js';

// A FILETIME counts steps of 100 ns from the year 1601.
const FILETIME_OF_1970 = 116_444_736_000_000_000n;

const setFileTime = once(() =>
  kernel32Function('int __stdcall SetFileTime(intptr_t, const void *, const void *, const void *)'),
);

/** Node's copyFile is CopyFileW, which also carries alternate data streams and marks such as hidden. */
export async function copyWhole(source: CopySource, to: Path): Promise<boolean> {
  try {
    await process.getBuiltinModule('node:fs/promises').copyFile(source.path, to, constants.COPYFILE_EXCL);
  } catch (cause) {
    // libuv has no code for ERROR_ENCRYPTION_FAILED. Copying the bytes instead would leave them open to anyone.
    if (errorCode(cause) !== 'UNKNOWN') throw cause;
    const hint = 'if it is encrypted, the target cannot keep it so: decrypt it first, with cipher /d';
    throw new Error(`Windows refused to copy ${shown(source.path)}; ${hint}`, { cause });
  }
  // A read-only file cannot be opened to be synced. Its mode is set again after that.
  if (!(source.stats.mode & 0o200n)) chmodSync(to, 0o600);
  return true;
}

/** As in Explorer, a copy has the permissions of its new folder. The mode only says whether it is read-only. */
export async function copyAttributes(
  { stats, mode }: CopySource,
  fd: number,
  fileSystem: FileSystem,
): Promise<undefined> {
  const [call, handle] = [setFileTime(), handleOf()];
  const change =
    call && handle
      ? fileSystem.call(call, handle(fd), ...[stats.birthtimeNs, stats.atimeNs, stats.mtimeNs].map(fileTime))
      : fileSystem.futimes(fd, seconds(stats.atimeNs), seconds(stats.mtimeNs));
  await change.catch(ignoreIfUnsupported);
  if (stats.isFile()) await fileSystem.fchmod(fd, mode & 0o777).catch(ignoreIfUnsupported);
}

/** A time that the source's volume does not keep is left as it is. */
function fileTime(nanoseconds: bigint): Buffer | null {
  const steps = nanoseconds / 100n + FILETIME_OF_1970;
  return steps > 0n ? Buffer.from(BigInt64Array.of(steps).buffer) : null;
}
