import { chmodSync, closeSync, fsyncSync, openSync, statfsSync, statSync, unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { withPath } from '../paths/errors.js';
import { nearestPresent, type Folder } from '../paths/folder.js';
import { groupBy } from '../system/collections.js';
import { tryTo, withFile, writeFully } from '../system/io.js';
import { syncFilesystem } from '../system/libc.js';
import { randomText } from '../system/random.js';
import { GzipFramer } from './gzip.js';
import { WriteBuffer } from './write-buffer.js';

/** An output under its hidden name. */
export interface StagedFile {
  readonly folder: Folder;
  readonly serial: number;
  readonly mode: number;
  /** What errors call it. */
  readonly label: Path;
  gzip: GzipFramer | undefined;
}

const OWNER_READ_WRITE = 0o600;
const MAX_SINGLE_SYNCS = 64;
const TMPFS = 0x01021994;
// ext4, XFS, Btrfs and overlayfs. On FUSE and network filesystems, syncfs may not reach the disk.
const HONOURS_SYNCFS = new Set([0xef53, 0x58465342, 0x9123683e, 0x794c7630]);

/** Files that are being written under hidden names. Only one is open at a time, so there can be any number. */
export class Staging {
  private readonly prefix = `.npaths-${randomText(8)}-`;
  private readonly files: StagedFile[] = [];
  private readonly buffer = new WriteBuffer((bytes) => this.writeThrough(bytes));
  private current: StagedFile | undefined;
  private fd = -1;

  /** `destination` need not exist yet: the file waits in the nearest folder above it, on the same filesystem. */
  create(destination: Folder, label: Path, mode: number, isCompressed: boolean): StagedFile {
    const gzip = isCompressed ? new GzipFramer() : undefined;
    const file = { folder: nearestPresent(destination), serial: this.files.length, mode, label, gzip };
    this.open(file, 'wx');
    this.files.push(file);
    return file;
  }

  pathOf({ folder, serial }: StagedFile): Path {
    return `${folder.prefix}${this.prefix}${serial}`;
  }

  append(file: StagedFile, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    if (file !== this.current) this.open(file, 'a');
    this.buffer.write(bytes, start, end);
  }

  /** Closes the open file, so that someone else can use it. */
  release(): void {
    const { current, fd } = this;
    if (current === undefined) return;
    this.buffer.flush();
    this.current = undefined;
    this.on(current, () => closeSync(fd));
  }

  remove(file: StagedFile): void {
    this.release();
    this.on(file, () => unlinkSync(forSystem(this.pathOf(file))));
  }

  /** Ends the files and puts them on the disk. */
  async seal(files: readonly StagedFile[], tick: () => Promise<void>): Promise<void> {
    this.release();
    for (const [folder, inFolder] of groupBy(files, (file) => file.folder)) {
      const { type } = this.on(inFolder[0]!, () => statfsSync(forSystem(folder.prefix || '.')));
      const syncAll = inFolder.length > MAX_SINGLE_SYNCS && HONOURS_SYNCFS.has(type) ? syncFilesystem() : undefined;
      for (const file of inFolder) {
        const syncEach = type === TMPFS || syncAll ? undefined : fsyncSync;
        this.on(file, () => this.finish(file, file === inFolder.at(-1) ? (syncAll ?? syncEach) : syncEach));
        await tick();
      }
    }
  }

  /** Removes whatever is still hidden. */
  discard(): void {
    if (this.current) tryTo(() => closeSync(this.fd));
    this.current = undefined;
    for (const file of this.files.splice(0)) tryTo(() => unlinkSync(forSystem(this.pathOf(file))));
  }

  private open(file: StagedFile, flags: 'wx' | 'a'): void {
    this.release();
    this.fd = this.on(file, () => openSync(forSystem(this.pathOf(file)), flags, file.mode | OWNER_READ_WRITE));
    this.current = file;
  }

  private writeThrough(bytes: Buffer): void {
    const file = this.current!;
    this.on(file, () => writeFully(this.fd, file.gzip?.compress(bytes) ?? bytes));
  }

  private finish(file: StagedFile, sync: ((fd: number) => void) | undefined): void {
    const path = this.pathOf(file);
    const lentBits = OWNER_READ_WRITE & ~file.mode;
    if (!file.gzip && !sync && lentBits === 0) return;
    withFile(path, 'a', (fd) => {
      if (file.gzip) writeFully(fd, file.gzip.end());
      if (lentBits !== 0) tryTo(() => chmodSync(forSystem(path), statSync(forSystem(path)).mode & ~lentBits));
      sync?.(fd);
    });
  }

  private on<T>(file: StagedFile, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw withPath(file.label, error);
    }
  }
}
