import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

/** The simulated share cannot be built or mounted on this machine. */
export class NoShareError extends Error {}

const SOURCE = join(import.meta.dirname, 'slowfs.c');

/** Compiles slowfs.c into `folder`, and returns the program's path. */
export function buildShare(folder: string): string {
  const program = join(folder, 'slowfs');
  const script = 'flags=$(pkg-config --cflags --libs fuse3) && cc -O2 "$1" $flags -o "$2"';
  const failure = failureOf('sh', '-c', script, 'sh', SOURCE, program);
  if (failure === undefined) return program;
  throw new NoShareError(`cannot build the share (Debian: gcc pkg-config fuse3 libfuse3-dev): ${failure}`);
}

/** Mounts `backing` for one call of `use`. A new mount has nothing in the kernel's caches to hide its latency. */
export function withShare<T>(program: string, backing: string, mountPoint: string, use: () => T): T {
  mkdirSync(mountPoint, { recursive: true });
  const failure = failureOf(program, backing, mountPoint);
  if (failure !== undefined) throw new NoShareError(`cannot mount the share: ${failure}`);
  try {
    return use();
  } finally {
    unmount(mountPoint);
  }
}

/** Lazily, as a command that was interrupted may still have files open. */
function unmount(mountPoint: string): void {
  const failure = failureOf('fusermount3', '-uz', mountPoint) && failureOf('umount', '-l', mountPoint);
  if (failure !== undefined) throw new Error(`cannot unmount ${mountPoint}: ${failure}`);
}

function failureOf(program: string, ...args: string[]): string | undefined {
  const { status, error, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status === 0) return undefined;
  return error?.message ?? (stderr.trim().split('\n')[0] || `${program} failed`);
}
