import { causeOf, errorCode } from '../../paths/errors.js';
import type { FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';

export interface Xattr {
  /** With its closing NUL. */
  readonly name: Buffer;
  readonly value: Buffer;
}

/** Linux and macOS have functions of the same names, with other arguments. Those after the size are all 0 here. */
export type XattrDeclarations = Record<'list' | 'get' | 'set', string>;

type XattrCall = (fileSystem: FileSystem, ...args: unknown[]) => Promise<number>;

export interface XattrCopy {
  /** What the user must be told. */
  readonly loss?: string;
  readonly refused: readonly Xattr[];
}

/** `rank` orders the writes. `systemNames` are attributes that the system gives each new file itself. */
export function xattrCopier(
  declarations: XattrDeclarations,
  systemNames: readonly string[],
  rank: (xattr: Xattr) => number = () => 0,
): (input: number, output: number, fileSystem: FileSystem) => Promise<XattrCopy> {
  const calls = once(() => [declarations.list, declarations.get, declarations.set].map(bind));
  return async (input, output, fileSystem) => {
    const [list, get, set] = calls();
    if (!list || !get || !set)
      return { loss: 'extended attributes and ACLs, if any, were not copied: that needs koffi', refused: [] };
    let loss: string | undefined;
    const refused: Xattr[] = [];
    const xattrs = await readXattrs(list, get, input, fileSystem).catch((error: unknown) => {
      loss = `extended attributes could not be read (${causeOf(error)})`;
      return [];
    });
    for (const xattr of xattrs.sort((one, other) => rank(one) - rank(other))) {
      await set(fileSystem, output, xattr.name, xattr.value, xattr.value.length).catch((error: unknown) => {
        if (systemNames.includes(xattr.name.toString().slice(0, -1))) return;
        loss = `the target did not take all extended attributes and ACLs (${causeOf(error)})`;
        refused.push(xattr);
      });
    }
    return { loss, refused };
  };
}

function bind(declaration: string): XattrCall | undefined {
  const call = libcFunction(declaration);
  const zeros = declaration.split(',').map(() => 0);
  return call && ((fileSystem, ...args) => fileSystem.call(call, ...args, ...zeros.slice(args.length)));
}

async function readXattrs(list: XattrCall, get: XattrCall, fd: number, fileSystem: FileSystem): Promise<Xattr[]> {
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

/** Asks for the size first, and then for the bytes. */
async function readSized(call: XattrCall, args: unknown[], fileSystem: FileSystem): Promise<Buffer> {
  const bytes = Buffer.alloc(await call(fileSystem, ...args, null, 0));
  return bytes.length === 0 ? bytes : bytes.subarray(0, await call(fileSystem, ...args, bytes, bytes.length));
}
