import type { Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { nameStart } from '../../paths/name.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { UNKNOWN_VOLUME, type Platform, type Rename, type Volume } from '../platform.js';
import { handleOf, kernel32Function, kernel32Query, longPath } from './kernel32.js';

const HIDDEN_OR_SYSTEM = 0x2 | 0x4;
const INVALID_FILE_ATTRIBUTES = 0xffffffff;
const HIDDEN_BY_WINDOWS = /^(?:desktop\.ini|thumbs\.db|\$recycle\.bin|system volume information)$/i;
const DRIVE_REMOTE = 4;
const MAX_PATH = 260;
const LOCKFILE_FAIL_IMMEDIATELY = 1;
const LOCKS = { shared: 0, exclusive: 2 };
const OVERLAPPED_BYTES = 32;

const calls = once(() => ({
  moveFile: kernel32Function('int __stdcall MoveFileExW(str16, str16, uint32_t)'),
  lockFile: kernel32Function('int __stdcall LockFileEx(intptr_t, uint32_t, uint32_t, uint32_t, uint32_t, void *)'),
  getVolumePath: kernel32Function('int __stdcall GetVolumePathNameW(str16, void *, uint32_t)'),
  getVolumeInformation: kernel32Function(
    'int __stdcall GetVolumeInformationW(str16, void *, uint32_t, void *, void *, void *, void *, uint32_t)',
  ),
  getDriveType: kernel32Query('uint32_t __stdcall GetDriveTypeW(str16)'),
  getAttributes: kernel32Query('uint32_t __stdcall GetFileAttributesW(str16)'),
}));

/** Without flags, MoveFileExW neither replaces a file nor copies it to another volume. */
export const exclusiveRename = once((): Rename | undefined => {
  const { moveFile } = calls();
  return moveFile && ((from, to, fileSystem) => fileSystem.call(moveFile, longPath(from), longPath(to), 0));
});

export function isHidden(path: Path): boolean {
  const attributes = calls().getAttributes?.(longPath(path)) ?? INVALID_FILE_ATTRIBUTES;
  if (attributes === INVALID_FILE_ATTRIBUTES) return HIDDEN_BY_WINDOWS.test(path.slice(nameStart(path)));
  return (attributes & HIDDEN_OR_SYSTEM) !== 0;
}

/** FAT numbers a file by its place in a folder, ReFS has numbers too long for Node, and any share may say NTFS. */
export function volumeAt(path: Path): Volume {
  const { getVolumePath, getVolumeInformation, getDriveType } = calls();
  if (!getVolumePath || !getVolumeInformation || !getDriveType) return UNKNOWN_VOLUME;
  let volume = UNKNOWN_VOLUME;
  tryTo(() => {
    const long = longPath(path);
    const root = readText(long.length + MAX_PATH, (text, length) => getVolumePath(long, text, length));
    const type = readText(MAX_PATH, (text, length) =>
      getVolumeInformation(root, null, 0, null, null, null, text, length),
    );
    const keepsInodes = type === 'NTFS' && getDriveType(root) !== DRIVE_REMOTE;
    volume = { type, keepsInodes, hasReliableInodes: keepsInodes };
  });
  return volume;
}

/** A lock keeps others from reading what it covers, so this covers one byte far past the end of the file. */
export const tryLock: Platform['tryLock'] = (fd, mode) => {
  const [{ lockFile }, handle] = [calls(), handleOf()];
  if (!lockFile || !handle) return 'unsupported';
  const overlapped = Buffer.alloc(OVERLAPPED_BYTES);
  // The high half of the offset follows two pointers and the low half.
  overlapped.writeUInt32LE(2 ** 30, process.arch === 'ia32' ? 12 : 20);
  try {
    lockFile(handle(fd), LOCKS[mode] | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, overlapped);
    return 'locked';
  } catch (error) {
    return errorCode(error) === 'EBUSY' ? 'busy' : 'unsupported';
  }
};

function readText(length: number, fill: (text: Buffer, length: number) => unknown): string {
  const text = Buffer.alloc(2 * length);
  fill(text, length);
  return text.toString('utf16le').split('\0', 1)[0]!;
}
