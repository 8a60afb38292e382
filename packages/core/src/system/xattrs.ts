import { errorCode } from '../paths/errors.js';
import type { FileSystem } from './file-system.js';
import { once } from './lazy.js';
import { libcFunction, type LibcFunction } from './libc.js';

export interface Xattr {
  /** With its closing NUL. */
  readonly name: Buffer;
  readonly value: Buffer;
}

const calls = once(() => {
  // macOS has functions of these names, with other arguments.
  if (process.platform !== 'linux') return undefined;
  const list = libcFunction('long flistxattr(int, void *, size_t)');
  const get = libcFunction('long fgetxattr(int, const char *, void *, size_t)');
  const set = libcFunction('int fsetxattr(int, const char *, const void *, size_t, int)');
  return list && get && set && { list, get, set };
});

/** The extended attributes of an open file, POSIX ACLs among them. Gives nothing if this system cannot ask. */
export async function readXattrs(fd: number, fileSystem: FileSystem): Promise<Xattr[] | undefined> {
  const { list, get } = calls() ?? {};
  if (list === undefined || get === undefined) return undefined;
  const names = await readSized(list, [fd], fileSystem).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOTSUP' && errorCode(error) !== 'ENOSYS') throw error;
    return Buffer.alloc(0);
  });
  const xattrs: Xattr[] = [];
  for (let start = 0, end = names.indexOf(0); end !== -1; start = end + 1, end = names.indexOf(0, start)) {
    const name = names.subarray(start, end + 1);
    xattrs.push({ name, value: await readSized(get, [fd, name], fileSystem) });
  }
  return xattrs;
}

export async function writeXattr(fd: number, { name, value }: Xattr, fileSystem: FileSystem): Promise<void> {
  await fileSystem.call(calls()!.set, fd, name, value, value.length, 0);
}

/** Asks for the size first, and then for the bytes. */
async function readSized(call: LibcFunction, args: unknown[], fileSystem: FileSystem): Promise<Buffer> {
  const bytes = Buffer.alloc(await fileSystem.call(call, ...args, null, 0));
  return bytes.length === 0 ? bytes : bytes.subarray(0, await fileSystem.call(call, ...args, bytes, bytes.length));
}
