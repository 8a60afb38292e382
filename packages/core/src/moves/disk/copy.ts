import * as fs from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode, shown } from '../../paths/errors.js';
import { identityOf } from '../../paths/inspect.js';
import { readFully, syncFolder, tryTo, writeFully } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { linkText, type TreeItem } from './tree.js';

const BLOCK_BYTES = 1 << 20;
// What FAT and the like answer, having nowhere to keep a mode.
const NO_ATTRIBUTES = new Set(['EPERM', 'ENOTSUP', 'ENOSYS']);

const blocks = once(() => ({ data: Buffer.allocUnsafeSlow(BLOCK_BYTES), zeros: Buffer.alloc(BLOCK_BYTES) }));

/** Copies the listed items to a new name, with their modes, owners and times, and syncs them. */
export async function copyTree(
  from: Path,
  to: Path,
  items: readonly TreeItem[],
  tick: (share: number) => Promise<void>,
): Promise<void> {
  const totalBytes = items.reduce((sum, { stats }) => sum + stats.size, 1);
  let copiedBytes = 0;
  const copies = new Map<string, Path>();
  for (const { suffix, stats } of items) {
    const target = forSystem(to + suffix);
    const earlierCopy = stats.nlink > 1 ? copies.get(identityOf(stats)) : undefined;
    if (stats.isDirectory()) fs.mkdirSync(target, 0o700);
    else if (stats.isSymbolicLink()) copyLink(from + suffix, target, stats);
    else if (!stats.isFile())
      throw new Error(`${shown(from + suffix)} is a special file, which cannot go to another device`);
    else if (earlierCopy === undefined || !tryTo(() => fs.linkSync(forSystem(earlierCopy), target))) {
      await copyFile(from + suffix, target, stats, (bytes) => tick((copiedBytes += bytes) / totalBytes));
      if (stats.nlink > 1) copies.set(identityOf(stats), to + suffix);
    }
  }
  // Folders come last: filling one changes its time, and its mode may forbid filling it.
  for (const { suffix, stats } of items.toReversed()) {
    if (!stats.isDirectory()) continue;
    syncFolder(to + suffix);
    copyAttributes(forSystem(to + suffix), stats);
  }
}

async function copyFile(
  from: Path,
  to: string | Buffer,
  stats: fs.Stats,
  onBytes: (count: number) => Promise<void>,
): Promise<void> {
  const { data, zeros } = blocks();
  const isSparse = stats.blocks * 512 < stats.size;
  const input = fs.openSync(forSystem(from), 'r');
  let output: number | undefined;
  try {
    output = fs.openSync(to, isSparse ? 'ax' : 'wx', 0o600);
    let length = 0;
    for (let count = readFully(input, data); count > 0; count = readFully(input, data)) {
      length += count;
      // Growing the file leaves a hole, and the next append goes after it.
      if (isSparse && data.compare(zeros, 0, count, 0, count) === 0) fs.ftruncateSync(output, length);
      else writeFully(output, data.subarray(0, count));
      await onBytes(count);
    }
    copyAttributes(to, stats);
    fs.fsyncSync(output);
  } finally {
    fs.closeSync(input);
    if (output !== undefined) fs.closeSync(output);
  }
}

function copyLink(from: Path, to: string | Buffer, stats: fs.Stats): void {
  fs.symlinkSync(linkText(from), to);
  tryTo(() => fs.lchownSync(to, stats.uid, stats.gid));
  tryTo(() => fs.lutimesSync(to, seconds(stats.atimeMs), seconds(stats.mtimeMs)));
}

function copyAttributes(path: string | Buffer, stats: fs.Stats): void {
  const keepsOwner = tryTo(() => fs.chownSync(path, stats.uid, stats.gid));
  if (!keepsOwner) tryTo(() => fs.chownSync(path, -1, stats.gid));
  try {
    fs.utimesSync(path, seconds(stats.atimeMs), seconds(stats.mtimeMs));
    // A set-user-ID bit must not pass to another owner.
    fs.chmodSync(path, stats.mode & (keepsOwner ? 0o7777 : 0o1777));
  } catch (error) {
    if (!NO_ATTRIBUTES.has(errorCode(error) ?? '')) throw error;
  }
}

/** As text, because Node takes a negative number, a time before 1970, to mean now. */
function seconds(milliseconds: number): string {
  return String(milliseconds / 1000);
}
