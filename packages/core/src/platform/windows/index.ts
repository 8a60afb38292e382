// Windows.
import { errorCode } from '../../paths/errors.js';
import { pathRules } from '../../paths/rules.js';
import { STDERR } from '../../system/io.js';
import { byProcessId, SYNC_EACH, type Platform } from '../platform.js';
import { copyAttributes, copyWhole } from './copy.js';
import { exclusiveRename, isHidden, tryLock, volumeAt } from './files.js';
import { commandFor, findProgram, whyUnsafe } from './programs.js';

export const windows: Platform = {
  ...byProcessId,
  volumeAt,
  isHidden,
  exclusiveRename,
  // A file that is open elsewhere can get a second name, and then lose neither.
  movesByLink: false,
  // A folder with an open file in it gives EPERM.
  isInUse: (error) => errorCode(error) === 'EBUSY' || errorCode(error) === 'EPERM',
  syncMethodAt: () => SYNC_EACH,
  syncFlags: 'r+',
  stateFolder: () => pathRules.fromNative(process.env.LOCALAPPDATA ?? ''),
  copyWhole,
  copyAttributes,

  tryLock,
  mappableBytes: () => Infinity,
  // The command line is UTF-16, so no name was changed.
  originalArguments: () => process.argv,
  ignoresHangup: () => false,
  stopSignals: ['SIGINT', 'SIGBREAK'],

  hasPosixShell: false,
  findProgram,
  whyUnsafe,
  commandFor,
  defaultEditor: 'notepad',
  terminal: { input: '\\\\.\\CONIN$', output: '\\\\.\\CONOUT$' },
  // A console reads plain bytes by its code page. Node's stream sends it UTF-16, and turns on its colours.
  writeToTerminal: (fd, bytes) => void (fd === STDERR ? process.stderr : process.stdout).write(Buffer.from(bytes)),
};
