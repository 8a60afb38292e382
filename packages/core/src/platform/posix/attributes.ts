import type { BigIntStats } from 'node:fs';
import { ignoreIfUnsupported, seconds, type FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import type { CopySource } from '../platform.js';

const NS_PER_SECOND = 1_000_000_000n;

// Node's futimes keeps microseconds only. A timespec has two 64-bit fields on these processors.
const futimens = once(() =>
  ['x64', 'arm64'].includes(process.arch) ? libcFunction('int futimens(int, const void *)') : undefined,
);

/** Sets the owner, or at least the group. Returns the mode that the copy may then have. */
export async function copyOwner({ stats, mode }: CopySource, fd: number, fileSystem: FileSystem): Promise<number> {
  try {
    await fileSystem.fchown(fd, Number(stats.uid), Number(stats.gid));
    return mode & 0o7777;
  } catch {
    await fileSystem.fchown(fd, -1, Number(stats.gid)).catch(() => {});
    // A set-user-ID bit must not pass to another owner.
    return mode & 0o1777;
  }
}

export async function copyTimes({ atimeNs, mtimeNs }: BigIntStats, fd: number, fileSystem: FileSystem): Promise<void> {
  const call = futimens();
  const change = call
    ? fileSystem.call(call, fd, timespecs(atimeNs, mtimeNs))
    : fileSystem.futimes(fd, seconds(atimeNs), seconds(mtimeNs));
  await change.catch(ignoreIfUnsupported);
}

export function timespecs(...nanoseconds: bigint[]): Buffer {
  const fields = nanoseconds.flatMap((time) => {
    const fraction = ((time % NS_PER_SECOND) + NS_PER_SECOND) % NS_PER_SECOND;
    return [(time - fraction) / NS_PER_SECOND, fraction];
  });
  return Buffer.from(new BigInt64Array(fields).buffer);
}
