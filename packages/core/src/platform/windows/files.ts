import type { Path } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { realPath } from '../../paths/inspect.js';
import { nameStart } from '../../paths/name.js';
import { withFile } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { UNKNOWN_VOLUME, type Platform, type Rename, type Volume } from '../platform.js';
import { handleOf, kernel32Function, kernel32Query, longPath } from './kernel32.js';

const HIDDEN_OR_SYSTEM = 0x2 | 0x4;
const INVALID_FILE_ATTRIBUTES = 0xffffffff;
const HIDDEN_BY_WINDOWS = /^(?:desktop\.ini|thumbs\.db|\$recycle\.bin|system volume information)$/i;
const MAX_TYPE_LENGTH = 261;
const LOCKFILE_FAIL_IMMEDIATELY = 1;
const LOCKS = { shared: 0, exclusive: 2 };
const OVERLAPPED_BYTES = 32;

const calls = once(() => ({
  moveFile: kernel32Function('int __stdcall MoveFileExW(str16, str16, uint32_t)'),
  lockFile: kernel32Function('int __stdcall LockFileEx(intptr_t, uint32_t, uint32_t, uint32_t, uint32_t, void *)'),
  getVolumeInformation: kernel32Function(
    'int __stdcall GetVolumeInformationByHandleW(intptr_t, void *, uint32_t, void *, void *, void *, void *, uint32_t)',
  ),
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
  const [{ getVolumeInformation }, handle] = [calls(), handleOf()];
  if (!getVolumeInformation || !handle) return UNKNOWN_VOLUME;
  try {
    const name = Buffer.alloc(2 * MAX_TYPE_LENGTH);
    withFile(path || '.', 'r', (fd) =>
      getVolumeInformation(handle(fd), null, 0, null, null, null, name, MAX_TYPE_LENGTH),
    );
    const type = name.toString('utf16le').split('\0', 1)[0]!;
    // The real path of a mapped drive is that of its share.
    const keepsInodes = type === 'NTFS' && !realPath(path || '.').startsWith('//');
    return { type, keepsInodes, hasReliableInodes: keepsInodes };
  } catch {
    return UNKNOWN_VOLUME;
  }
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
