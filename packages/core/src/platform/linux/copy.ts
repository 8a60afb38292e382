import { ignoreIfUnsupported, type FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import type { CopySource } from '../platform.js';
import { copyOwner, copyTimes } from '../posix/attributes.js';
import { xattrCopier, type Xattr } from '../posix/xattrs.js';

const FICLONE = 0x40049409;
const ACCESS_ACL = 'system.posix_acl_access\0';
const ACL_OWNING_GROUP = 4;

const ioctl = once(() => (process.platform === 'linux' ? libcFunction('int ioctl(int, ulong, long)') : undefined));

const copyXattrs = xattrCopier(
  {
    list: 'long flistxattr(int, void *, size_t)',
    get: 'long fgetxattr(int, const char *, void *, size_t)',
    set: 'int fsetxattr(int, const char *, const void *, size_t, int)',
  },
  ['security.selinux'],
  // An ACL sets the mode, which may then forbid writing the other attributes.
  (xattr) => Number(isAcl(xattr)),
);

export const rangeCopier = once(() => {
  const call = libcFunction('long copy_file_range(int, void *, int, void *, size_t, unsigned int)');
  return call && ((input: number, output: number, length: number) => call(input, null, output, null, length, 0));
});

export function reflink(input: number, output: number): boolean {
  const call = ioctl();
  return call !== undefined && tryTo(() => call(output, FICLONE, input));
}

export async function copyAttributes(
  source: CopySource,
  fd: number,
  fileSystem: FileSystem,
): Promise<string | undefined> {
  let mode = await copyOwner(source, fd, fileSystem);
  const { loss, refused } = await copyXattrs(source.fd, fd, fileSystem);
  // With an ACL, the group's bits are the most that any entry allows. Without it they would all go to the group.
  for (const acl of refused.filter(isAcl)) mode &= 0o7707 | (groupPermissions(acl.value) << 3);
  await copyTimes(source.stats, fd, fileSystem);
  await fileSystem.fchmod(fd, mode).catch(ignoreIfUnsupported);
  return loss;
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
