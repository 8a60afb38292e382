import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, statSync, writeFileSync } from 'node:fs';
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
  /** The command may end before the fault is due. The test must then check for itself that enough faults fired. */
  mayMiss?: boolean;
  /** Count reads as operations too. */
  reads?: boolean;
}

export const withFault = (fault: Fault) => ({ fault });

/** How to start the command as someone who is not root. It is copied, as that user may not reach the checkout. */
export function asOrdinaryUser(box: Sandbox, command: string, id = NOBODY) {
  if (!isRoot) return command;
  const copy = join(box.top, command);
  cpSync(join(ROOT, 'packages', command, 'dist'), copy, { recursive: true });
  writeFileSync(
    join(copy, 'as-user.cjs'),
    `process.setgroups([]); process.setgid(${id}); process.setuid(${id}); require('./main.cjs');`,
  );
  chmodSync(box.top, 0o755);
  execFileSync('chown', ['-hR', `${id}:${id}`, box.dir, box.state, box.scratch, copy]);
  return `node ${copy}/as-user.cjs`;
}

// Each mounts a volume at $1, and may keep files in the folder $2.
const MOUNT_SCRIPTS = {
  tiny: 'mount -t tmpfs -o size=256k tmpfs "$1"',
  tmpfs: 'mount -t tmpfs -o size=64m tmpfs "$1"',
  exfat: 'truncate -s 16M "$2/image"; mkfs.exfat "$2/image"; mount -t exfat-fuse -o loop "$2/image" "$1"',
  xfs: 'truncate -s 300M "$2/image"; mkfs.xfs -q -m reflink=1 "$2/image"; mount -o loop "$2/image" "$1"',
  rclone: 'rclone mount --daemon --config "" --cache-dir "$2.cache" --vfs-cache-mode off "$2" "$1"',
  // Until a file is uploaded, merely opening it may change its time, which stops a move. So uploads are not delayed.
  'cached rclone':
    'rclone mount --daemon --config "" --cache-dir "$2.cache" --vfs-cache-mode full --vfs-write-back 0s "$2" "$1"',
  // As a container sees its image, the folder `lower` in the sandbox. If that is on a tmpfs, inode numbers pass 2^53.
  overlay: `mkdir "$2/upper" "$2/work"
    mount -t overlay -o "lowerdir=$1/../lower,upperdir=$2/upper,workdir=$2/work,xino=on,redirect_dir=off" overlay "$1"`,
  bind: 'mount --bind "$1/../lower" "$1"',
};

/** Mounts a fresh volume in the sandbox, or skips the test and says why. */
export function mountVolume(
  box: Sandbox,
  kind: keyof typeof MOUNT_SCRIPTS,
  skip: (note: string) => void,
  name = 'volume',
) {
  const point = join(box.dir, name);
  mkdirSync(point, { recursive: true });
  try {
    const folder = mkdtempSync(join(box.top, 'volume-'));
    execFileSync('sh', ['-ec', `exec > /dev/null; ${MOUNT_SCRIPTS[kind]}`, 'sh', point, folder], { stdio: 'ignore' });
    onTestFinished(() => void execFileSync('umount', ['--lazy', point]));
  } catch {
    skip(`cannot mount a volume of the kind ${kind} here`);
  }
}

/** Wraps a script so that it runs on a real terminal of 80 columns. */
export const onTerminal = (script: string) =>
  `script -qec '${`stty cols 80 rows 24; ${script}`.replaceAll("'", "'\\''")}' /dev/null`;

export const hasTerminal = isLinux && has('script');
