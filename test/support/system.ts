import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT, temporaryFolder, type Sandbox } from './sandbox';

const NOBODY = 65534;

export const isLinux = process.platform === 'linux';

export const isRoot = process.getuid?.() === 0;

export const has = (program: string) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));

export const hasOtherDevice = existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync(tmpdir()).dev;

export const onOtherDevice = () => temporaryFolder('/dev/shm');

export interface Fault {
  /** Which of the operations that change the disk to act on, from 1. */
  at?: number;
  /** Act before the first operation whose name and arguments match this regex. */
  before?: string;
  /** A signal, an error code, or `sh:` and a script to run. */
  action?: string;
  /** Also fail every later operation. */
  persists?: boolean;
  /** `link` hides koffi, and `check` makes the kernel refuse both the no-replace rename and links. `number` hides libc's wrapper. */
  way?: 'kernel' | 'link' | 'check' | 'number';
  /** Carry the operation out, and report the error all the same, as NFS may. */
  happens?: boolean;
  /** A file to list the operations in. */
  log?: string;
  /** A file to make when the fault fires. `Sandbox.run` sets it, and fails if the fault did not fire. */
  fired?: string;
  /** Count reads as operations too. */
  reads?: boolean;
}

export const withFault = (fault: Fault) => ({ fault });

/** How to start the command as someone who is not root. It is copied, as that user may not reach the checkout. */
export function asOrdinaryUser(box: Sandbox, command: string) {
  if (!isRoot) return command;
  const copy = join(box.top, command);
  cpSync(join(ROOT, 'packages', command, 'dist'), copy, { recursive: true });
  writeFileSync(
    join(copy, 'as-user.cjs'),
    `process.setgroups([]); process.setgid(${NOBODY}); process.setuid(${NOBODY}); require('./main.cjs');`,
  );
  chmodSync(box.top, 0o755);
  execFileSync('chown', ['-hR', `${NOBODY}:${NOBODY}`, box.dir, box.state, box.scratch, copy]);
  return `node ${copy}/as-user.cjs`;
}

/** Mounts a fresh volume at `volume` in the sandbox, or skips the test and says why. */
export function mountVolume(box: Sandbox, kind: 'exfat' | 'tiny', skip: (note: string) => void) {
  const point = join(box.dir, 'volume');
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  mkdirSync(point);
  try {
    if (kind === 'tiny') run('mount', '-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', point);
    else {
      const image = join(box.scratch, 'exfat.img');
      run('truncate', '-s', '16M', image);
      run('mkfs.exfat', image);
      const device = run('losetup', '--find', '--show', image);
      onTestFinished(() => void run('losetup', '--detach', device));
      run('mount.exfat-fuse', device, point);
    }
    onTestFinished(() => void run('umount', point));
  } catch (error) {
    skip(`cannot mount a volume here: ${error.message.split('\n')[0]}`);
  }
}

/** Wraps a script so that it runs on a real terminal of 80 columns. */
export const onTerminal = (script: string) =>
  `script -qec '${`stty cols 80 rows 24; ${script}`.replaceAll("'", "'\\''")}' /dev/null`;

export const hasTerminal = isLinux && has('script');
