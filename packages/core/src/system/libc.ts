import { getSystemErrorName } from 'node:util';
import type * as Koffi from 'koffi';
import { loadPackage, once } from './lazy.js';

type SystemPath = string | Buffer;

interface NativeFunction {
  (...args: unknown[]): number;
  /** Calls it on another thread. The last argument is a callback. */
  async(...args: unknown[]): void;
}

/** Each fills the buffer with the next records of an open folder and gives their length. */
export interface RecordReader {
  read(fd: number, buffer: Buffer): number;
  /** Gives -1 on an error. */
  readInBackground(fd: number, buffer: Buffer): Promise<number>;
}

const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
const RENAME_EXCL = 4;
const TERMINATOR = Buffer.alloc(1);

const libc = once(() => {
  try {
    const koffi = loadPackage<typeof Koffi>('koffi');
    return { koffi, library: koffi.load(null) };
  } catch {
    // koffi is optional, and every caller has a way to do without.
    return undefined;
  }
});

/** The kernel's rename that fails with `EEXIST` instead of overwriting, where this system has one. */
export const exclusiveRename = once((): ((from: SystemPath, to: SystemPath) => void) | undefined => {
  if (process.platform === 'darwin') {
    const call = bind('int renamex_np(const char *, const char *, unsigned int)');
    return call && ((from, to) => check('rename', call(terminated(from), terminated(to), RENAME_EXCL)));
  }
  const call = bind('int renameat2(int, const char *, int, const char *, unsigned int)');
  return (
    call &&
    ((from, to) => check('rename', call(AT_FDCWD, terminated(from), AT_FDCWD, terminated(to), RENAME_NOREPLACE)))
  );
});

/** Syncs the whole filesystem that holds an open file, where this system can. */
export const syncFilesystem = once((): ((fd: number) => void) | undefined => {
  const call = bind('int syncfs(int)');
  return call && ((fd) => check('syncfs', call(fd)));
});

/** Nothing unless this is Linux. */
export const folderRecordReader = once((): RecordReader | undefined => {
  const call = process.platform === 'linux' ? bind('long getdents64(int, void *, size_t)') : undefined;
  if (call === undefined) return undefined;
  return {
    read: (fd, buffer) => check('getdents64', call(fd, buffer, buffer.length)),
    readInBackground: (fd, buffer) =>
      new Promise((resolve) =>
        call.async(fd, buffer, buffer.length, (error: unknown, length: number) => resolve(error ? -1 : length)),
      ),
  };
});

function bind(declaration: string): NativeFunction | undefined {
  try {
    return libc()?.library.func(declaration);
  } catch {
    return undefined;
  }
}

function terminated(path: SystemPath): SystemPath {
  return typeof path === 'string' ? path : Buffer.concat([path, TERMINATOR]);
}

/** Throws what `fs` would. */
function check(syscall: string, result: number): number {
  if (result >= 0) return result;
  const errno = -libc()!.koffi.errno();
  const code = getSystemErrorName(errno);
  throw Object.assign(new Error(code), { code, errno, syscall });
}
