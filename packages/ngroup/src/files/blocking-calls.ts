import { closeSync, lstatSync, openSync, readSync, type BigIntStats } from 'node:fs';
import { libcFunction, terminated, type SystemPath } from '@npaths/core/internal/system';

export interface FileStats extends Pick<BigIntStats, 'dev' | 'ino'> {
  /** Milliseconds, with a fraction. */
  readonly ctime: number;
  readonly mtime: number;
  readonly mode: number;
  readonly nlink: number;
  readonly size: number;
}

/** The calls that are made once for each file of a list, on a local disk. */
export interface BlockingCalls {
  lstat(path: SystemPath): FileStats;
  open(path: SystemPath, flags: number): number;
  read(fd: number, bytes: Uint8Array, position: number): number;
  close(fd: number): void;
}

/** From this many files on, the C library's calls gain more than it costs to load them. */
export const MANY_FOR_LIBC = 2500;

const SECOND_NS = 1_000_000_000n;
const AT_FDCWD = -100;
const AT_SYMLINK_NOFOLLOW = 0x100;
const STATX_BASIC_STATS = 0x7ff;
/** Byte offsets in `struct statx`, which is the same on every architecture. */
const STATX = { nlink: 16, mode: 28, ino: 32, size: 40, ctime: 96, mtime: 112, major: 136, minor: 140, end: 256 };

const nodeCalls: BlockingCalls = {
  lstat: (path) => toFileStats(lstatSync(path, { bigint: true })),
  open: openSync,
  read: (fd, bytes, position) => readSync(fd, bytes, 0, bytes.length, position),
  close: closeSync,
};

let fastCalls: BlockingCalls | undefined;

/** Node's own calls spend more time on checking arguments and building results than the kernel does on the work. */
export function blockingCallsFor(fileCount: number): BlockingCalls {
  if (fileCount >= MANY_FOR_LIBC) fastCalls ??= libcCalls() ?? nodeCalls;
  return fastCalls ?? nodeCalls;
}

/** Whole stats take a kilobyte, which is too much to keep for each file. */
export function toFileStats({ dev, ino, ctimeNs, mtimeNs, mode, nlink, size }: BigIntStats): FileStats {
  return {
    dev,
    ino,
    ctime: toMs(ctimeNs),
    mtime: toMs(mtimeNs),
    mode: Number(mode),
    nlink: Number(nlink),
    size: Number(size),
  };
}

function libcCalls(): BlockingCalls | undefined {
  if (process.platform !== 'linux' || (process.arch !== 'x64' && process.arch !== 'arm64')) return undefined;
  const statx = libcFunction('int statx(int, const char *, int, unsigned int, void *)');
  const open = libcFunction('int open(const char *, int)');
  const pread = libcFunction('long pread(int, void *, size_t, int64_t)');
  const close = libcFunction('int close(int)');
  if (!statx || !open || !pread || !close) return undefined;
  const result = new Uint8Array(STATX.end);
  const view = new DataView(result.buffer);
  return {
    lstat(path) {
      try {
        statx(AT_FDCWD, terminated(path), AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, result);
      } catch {
        // Some sandboxes forbid statx. A real error comes again.
        return nodeCalls.lstat(path);
      }
      return readStatx(view);
    },
    open: (path, flags) => open(terminated(path), flags),
    read: (fd, bytes, position) => pread(fd, bytes, bytes.length, position),
    close,
  };
}

function readStatx(view: DataView): FileStats {
  return {
    dev: deviceNumber(view.getUint32(STATX.major, true), view.getUint32(STATX.minor, true)),
    // Signed, as Node gives it.
    ino: view.getBigInt64(STATX.ino, true),
    ctime: readTime(view, STATX.ctime),
    mtime: readTime(view, STATX.mtime),
    mode: view.getUint16(STATX.mode, true),
    nlink: view.getUint32(STATX.nlink, true),
    size: readNumber(view, STATX.size),
  };
}

function readTime(view: DataView, offset: number): number {
  return readNumber(view, offset) * 1000 + view.getUint32(offset + 8, true) / 1e6;
}

function readNumber(view: DataView, offset: number): number {
  return view.getInt32(offset + 4, true) * 2 ** 32 + view.getUint32(offset, true);
}

/** Rounds as `readTime` does, since one file may be looked up in both ways. */
function toMs(nanoseconds: bigint): number {
  const fraction = ((nanoseconds % SECOND_NS) + SECOND_NS) % SECOND_NS;
  return Number((nanoseconds - fraction) / SECOND_NS) * 1000 + Number(fraction) / 1e6;
}

/** As `makedev` does it. The kernel's major numbers have 12 bits. */
function deviceNumber(major: number, minor: number): bigint {
  return BigInt((minor >>> 8) * 2 ** 20 + major * 2 ** 8 + (minor & 0xff));
}
