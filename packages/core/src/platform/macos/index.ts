// macOS.
import { once } from '../../system/lazy.js';
import { cPath, libcFunction } from '../../system/libc.js';
import { byProcessId, type Platform, type Rename } from '../platform.js';
import { posix } from '../posix/index.js';
import { clone, copyAttributes } from './copy.js';
import { syncMethodAt, volumeAt } from './volumes.js';

const RENAME_EXCL = 4;

const exclusiveRename = once((): Rename | undefined => {
  const call = libcFunction('int renamex_np(const char *, const char *, unsigned int)');
  return call && ((from, to, fileSystem) => fileSystem.call(call, cPath(from), cPath(to), RENAME_EXCL));
});

export const macos: Platform = {
  ...posix,
  ...byProcessId,
  volumeAt,
  exclusiveRename,
  syncMethodAt,
  copyWhole: clone,
  copyAttributes,
  mappableBytes: () => Infinity,
  // Names are UTF-8 here, so none was changed.
  originalArguments: () => process.argv,
};
