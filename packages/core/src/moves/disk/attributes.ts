import { lchownSync, lutimesSync, type BigIntStats } from 'node:fs';
import { causeOf, errorCode } from '../../paths/errors.js';
import type { FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction, type SystemPath } from '../../system/libc.js';
import { readXattrs, writeXattr, type Xattr } from '../../system/xattrs.js';

export interface AttributeSource {
  readonly fd: number;
  readonly stats: BigIntStats;
  readonly mode: number;
}

// What FAT and the like answer, having nowhere to keep a mode.
const NO_ATTRIBUTES = new Set(['EPERM', 'ENOTSUP', 'ENOSYS']);
const ACCESS_ACL = 'system.posix_acl_access\0';
// The system's policy gives a new file its own label.
const SELINUX_LABEL = 'security.selinux\0';
const ACL_OWNING_GROUP = 4;
const NS_PER_SECOND = 1_000_000_000n;

// Node's futimes keeps microseconds only. The struct has two 64-bit fields on these systems.
const futimens = once(() =>
  ['x64', 'arm64'].includes(process.arch) ? libcFunction('int futimens(int, const void *)') : undefined,
);

/** Gives an open copy the owner, extended attributes, times and mode of its source. Returns what it could not carry. */
export async function copyAttributes(
  source: AttributeSource,
  fd: number,
  fileSystem: FileSystem,
): Promise<string | undefined> {
  const { uid, gid } = source.stats;
  const keepsOwner = await succeeds(fileSystem.fchown(fd, Number(uid), Number(gid)));
  if (!keepsOwner) await succeeds(fileSystem.fchown(fd, -1, Number(gid)));
  // A set-user-ID bit must not pass to another owner.
  let mode = source.mode & (keepsOwner ? 0o7777 : 0o1777);
  let loss: string | undefined;
  const xattrs = await readXattrs(source.fd, fileSystem).catch((error: unknown) => {
    loss = `extended attributes could not be read (${causeOf(error)})`;
    return [];
  });
  if (xattrs === undefined) loss = 'extended attributes and ACLs, if any, were not copied: that needs Linux and koffi';
  // An ACL sets the mode, which may then forbid writing the other attributes.
  for (const xattr of (xattrs ?? []).toSorted((one, other) => Number(isAcl(one)) - Number(isAcl(other)))) {
    await writeXattr(fd, xattr, fileSystem).catch((error: unknown) => {
      if (xattr.name.toString() === SELINUX_LABEL) return;
      loss = `the target did not take all extended attributes and ACLs (${causeOf(error)})`;
      // With an ACL, the group's bits are the most that any entry allows. Without it they would all go to the group.
      if (isAcl(xattr)) mode &= 0o7707 | (groupPermissions(xattr.value) << 3);
    });
  }
  await setTimes(fd, source.stats, fileSystem).catch(ignoreIfUnsupported);
  await fileSystem.fchmod(fd, mode).catch(ignoreIfUnsupported);
  return loss;
}

export function copyLinkAttributes(link: SystemPath, { uid, gid, atimeNs, mtimeNs }: BigIntStats): void {
  tryTo(() => lchownSync(link, Number(uid), Number(gid)));
  tryTo(() => lutimesSync(link, seconds(atimeNs), seconds(mtimeNs)));
}

async function setTimes(fd: number, { atimeNs, mtimeNs }: BigIntStats, fileSystem: FileSystem): Promise<void> {
  const call = futimens();
  if (call === undefined) return fileSystem.futimes(fd, seconds(atimeNs), seconds(mtimeNs));
  const fields = [atimeNs, mtimeNs].flatMap((time) => {
    const fraction = ((time % NS_PER_SECOND) + NS_PER_SECOND) % NS_PER_SECOND;
    return [(time - fraction) / NS_PER_SECOND, fraction];
  });
  const times = Buffer.from(new BigInt64Array(fields).buffer);
  await fileSystem.call(call, fd, times);
}

/** As text, because Node takes a negative number, a time before 1970, to mean now. */
function seconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds / 1000n) / 1e6);
}

function isAcl({ name }: Xattr): boolean {
  return name.toString() === ACCESS_ACL;
}

/** An ACL is a 4-byte version, and then entries of a 2-byte tag, 2 bytes of permissions and a 4-byte ID. */
function groupPermissions(acl: Buffer): number {
  for (let at = 4; at + 8 <= acl.length; at += 8)
    if (acl.readUInt16LE(at) === ACL_OWNING_GROUP) return acl.readUInt16LE(at + 2) & 7;
  return 0;
}

function ignoreIfUnsupported(error: unknown): void {
  if (!NO_ATTRIBUTES.has(errorCode(error) ?? '')) throw error;
}

function succeeds(call: Promise<unknown>): Promise<boolean> {
  return call.then(
    () => true,
    () => false,
  );
}
