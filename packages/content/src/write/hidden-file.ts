import { unlinkSync } from 'node:fs';
import {
  asDir,
  errorCode,
  forEachBlock,
  forSystem,
  once,
  onPath,
  randomText,
  tryTo,
  withFile,
  writeFully,
  type Folder,
  type Path,
} from '@npaths/core/internal';
import { OWNER_READ_WRITE } from './permissions.js';

/** Only what is safe to delete has a name that starts with this. */
export const DISPOSABLE_PREFIX = '.npaths-tmp-';

// What rclone without its cache, and other mounts of object stores, answer to a write into a file that was closed.
const CANNOT_APPEND = new Set(['ESPIPE', 'EPERM', 'ENOTSUP', 'ENOSYS']);

const processPrefix = once(() => `${DISPOSABLE_PREFIX}${randomText(8)}-`);
let nextSerial = 0;

/** A file under a hidden name. It is not on the disk until someone opens it with `flags`. */
export class HiddenFile {
  exists = false;
  /** Whether it waits in the system's temporary folder, as its own volume cannot append to it. */
  isRelocated = false;

  /** `label` is what errors call it. */
  constructor(
    readonly folder: Folder,
    readonly label: Path,
    readonly mode: number,
    private readonly serial: number = nextSerial++,
    private readonly extension: string = '',
  ) {}

  get path(): Path {
    const folder = this.isRelocated ? systemTempFolder() : this.folder.prefix;
    return `${folder}${processPrefix()}${this.serial}${this.extension}`;
  }

  get flags(): 'wx' | 'a' {
    return this.exists ? 'a' : 'wx';
  }

  /** The owner must be able to open it again, and others have no business in the temporary folder. */
  get creationMode(): number {
    return this.isRelocated ? OWNER_READ_WRITE : this.mode | OWNER_READ_WRITE;
  }

  /** The file that a compressor makes beside this one. */
  withExtension(extension: string): HiddenFile {
    return new HiddenFile(this.folder, this.label, this.mode, this.serial, extension);
  }

  /** Whether `error`, from a write that added nothing, is one that `relocate` gets round. */
  needsRelocation(error: unknown, isJustReopened: boolean): boolean {
    const code = errorCode(error) ?? '';
    // rclone without its cache also ends a file when the start of another program closes a copy of its descriptor.
    return !this.isRelocated && (code === 'EBADF' || (isJustReopened && CANNOT_APPEND.has(code)));
  }

  /** Moves it to the system's temporary folder, or back, in one pass of writing. */
  relocate(): void {
    const from = this.path;
    this.isRelocated = !this.isRelocated;
    try {
      withFile(from, 'r', (input) => {
        const copy = (output: number): void => forEachBlock(input, (bytes) => writeFully(output, bytes));
        onPath(this.isRelocated ? this.path : this.label, () => withFile(this.path, 'wx', copy, this.creationMode));
      });
      unlinkSync(forSystem(from));
    } catch (error) {
      tryTo(() => unlinkSync(forSystem(from)));
      throw error;
    }
  }

  remove(): void {
    if (this.exists) onPath(this.label, () => unlinkSync(forSystem(this.path)));
    this.exists = false;
  }
}

export function systemTempFolder(): Path {
  return asDir(process.getBuiltinModule('node:os').tmpdir());
}
