// What Linux and macOS have in common.
import { errorCode, tryOr } from '../../paths/errors.js';
import { asDir } from '../../paths/name.js';
import { writeFully } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import type { Platform } from '../platform.js';

const LOCKS = { shared: 1, exclusive: 2 };
const LOCK_NB = 4;

const flock = once(() => libcFunction('int flock(int, int)'));

export const posix = {
  movesByLink: true,
  syncFlags: 'r',
  stateFolder() {
    const home = tryOr(() => process.getBuiltinModule('node:os').homedir(), '');
    return home && `${asDir(home)}.local/state`;
  },

  tryLock(fd, mode) {
    try {
      return flock()?.(fd, LOCKS[mode] | LOCK_NB) === undefined ? 'unsupported' : 'locked';
    } catch (error) {
      return errorCode(error) === 'EAGAIN' ? 'busy' : 'unsupported';
    }
  },
  // bash and zsh put the program that they start in `_`.
  ignoresHangup: () => /(?:^|\/)g?nohup$/.test(process.env._ ?? ''),
  stopSignals: ['SIGINT', 'SIGTERM'],
  dieOf: (signal) => void process.kill(process.pid, signal),

  hasPosixShell: true,
  findProgram: (name) => name,
  commandFor: (command, file) => ['sh', '-c', `${command} "$@"`, 'sh', file],
  defaultEditor: 'vi',
  terminal: { input: '/dev/tty', output: '/dev/tty' },
  writeToTerminal: writeFully,
} satisfies Partial<Platform>;
