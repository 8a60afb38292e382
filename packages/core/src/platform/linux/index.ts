// Linux, which also stands for any other system that is neither macOS nor Windows.
import type { Platform } from '../platform.js';
import { posix } from '../posix/index.js';
import { copyAttributes, rangeCopier, reflink } from './copy.js';
import { exclusiveRename, syncMethodAt, volumeAt } from './files.js';
import { hasTracesOfNohup, isRunning, mappableBytes, originalArguments, processLabel, tryLock } from './processes.js';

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
