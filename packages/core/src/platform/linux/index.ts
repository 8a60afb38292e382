// Linux, which also stands for any other system that is neither macOS nor Windows.
import type { Platform } from '../platform.js';
import { posix } from '../posix/index.js';
import { copyAttributes, rangeCopier, reflink } from './copy.js';
import { mappableBytes } from './limits.js';
import { tryLock } from './lock.js';
import { hasTracesOfNohup } from './nohup.js';
import { isRunning, originalArguments, processLabel } from './processes.js';
import { exclusiveRename } from './rename.js';
import { syncMethodAt, volumeAt } from './volumes.js';

export const linux: Platform = {
  ...posix,
  volumeAt,
  exclusiveRename,
  syncMethodAt,
  reflink,
  rangeCopier,
  copyAttributes,
  tryLock,
  processLabel,
  isRunning,
  mappableBytes,
  originalArguments,
  ignoresHangup: () => posix.ignoresHangup() || hasTracesOfNohup(),
};
