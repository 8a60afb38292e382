import type { BigIntStats } from 'node:fs';
import type { Path } from '../paths/bytes.js';
import { errorCode } from '../paths/errors.js';
import type { OpenFile } from '../system/content.js';
import type { FileSystem } from '../system/file-system.js';

/**
 * All that the systems do in different ways, but for how they write paths, which is in `paths/rules`. A member that is
 * optional is one that some system lacks. Most need koffi, and without it give the answer that is safe.
 */
export interface Platform extends Files, Copies, Processes, Programs {}

export interface Files {
  readonly volumeAt: (path: Path) => Volume;
  /** Whether the file is marked as hidden, which is apart from a dot in its name. */
  readonly isHidden?: (path: Path) => boolean;
  /** Fails with `EEXIST` instead of overwriting. Gives nothing if there is no such call. */
  readonly exclusiveRename: () => Rename | undefined;
  /** Whether a link and an unlink can stand in for that call. */
  readonly movesByLink: boolean;
  /** Whether a rename may have failed only because another program has the file open. */
  readonly isInUse?: (error: unknown) => boolean;
  /** The cheapest way to put this many files or folders of one volume on the disk. */
  readonly syncMethodAt: (folder: Path, count: number) => SyncMethod;
  /** How to open a file or a folder in order to sync it or to set its times. */
  readonly syncFlags: 'r' | 'r+';
  /** Where programs keep their state, if `XDG_STATE_HOME` is not set. Empty or relative if there is no such place. */
  readonly stateFolder: () => Path;
}

export interface Copies {
  /** Makes a new file with the source's content and extended attributes in one call. Returns false if it cannot. */
  readonly copyWhole?: (source: CopySource, to: Path, fileSystem: FileSystem) => Promise<boolean>;
  /** Lets an empty file share the blocks of another. Returns whether it did. */
  readonly reflink?: (input: number, output: number) => boolean;
  /** Has the kernel copy the next bytes, and returns how many it did. Gives nothing if there is no such call. */
  readonly rangeCopier?: () => ((input: number, output: number, length: number) => number) | undefined;
  /** Gives an open copy the owner, extended attributes, times and mode of its source. Returns what it could not carry. */
  readonly copyAttributes: (source: CopySource, fd: number, fileSystem: FileSystem) => Promise<string | undefined>;
}

export interface Processes {
  /** Takes a lock that the kernel drops when this process ends, however it ends. */
  readonly tryLock: (fd: number, mode: 'shared' | 'exclusive') => 'locked' | 'busy' | 'unsupported';
  /** Starts with the process ID, and has only digits, lower-case letters and `-`. */
  readonly processLabel: () => string;
  /** Whether the process with that label, which last wrote `file`, is running. Gives nothing if that cannot be told. */
  readonly isRunning: (label: string, file: Path) => boolean | undefined;
  /** How many more bytes this process may map. */
  readonly mappableBytes: () => number;
  /** The command line, with the bytes that Node replaces as they are not UTF-8. */
  readonly originalArguments: () => string[];
  /** Whether the process was meant to outlive its terminal, as under nohup. */
  readonly ignoresHangup: () => boolean;
  /** The signals by which a user or the system asks for a stop, beside `SIGHUP`. */
  readonly stopSignals: readonly NodeJS.Signals[];
  /** Lets the parent see that a signal ended this process. */
  readonly dieOf?: (signal: NodeJS.Signals) => void;
}

export interface Programs {
  /** Whether the usual shells expand wildcards and take single quotes off. */
  readonly hasPosixShell: boolean;
  /** What to start for a program's name. Gives nothing if it is known not to be there. */
  readonly findProgram: (name: string) => string | undefined;
  /** Why these arguments would not reach a program that `findProgram` gave as plain text. It reads on from its name. */
  readonly whyUnsafe?: (program: string, args: readonly string[]) => string | undefined;
  /** The program and arguments for a command that the user has set, such as `code --wait`, and one file. */
  readonly commandFor: (command: string, file: Path) => string[];
  readonly defaultEditor: string;
  /** The devices that lead to the terminal when the standard streams do not. */
  readonly terminal: { readonly input: string; readonly output: string };
  /** Writes UTF-8 to stdout or stderr, which is a terminal. */
  readonly writeToTerminal: (fd: number, bytes: Uint8Array) => void;
}

export interface Volume {
  /** The filesystem, by the system's own number or name for it. Empty if it cannot be told. */
  readonly type: number | string;
  /** Whether a file keeps its inode number when it is renamed, and when the volume is mounted again. */
  readonly keepsInodes: boolean;
  /** Whether a file is known to have one inode number under every spelling. */
  readonly hasReliableInodes: boolean;
  /** Whether the system itself takes `._name` along when `name` is renamed or removed. */
  readonly movesAppleDouble?: boolean;
}

export const UNKNOWN_VOLUME: Volume = { type: '', keepsInodes: false, hasReliableInodes: false };

export type Rename = (from: Path, to: Path, fileSystem: FileSystem) => Promise<unknown>;

export interface SyncMethod {
  /** For each open file or folder. */
  readonly each?: (fd: number, fileSystem: FileSystem) => Promise<unknown>;
  /** For each open file, where `last` does the syncing: starts to write it to the disk, and does not wait. */
  readonly start?: (fd: number) => void;
  /** For one open folder of the volume, after all the others. */
  readonly last?: (fd: number) => unknown;
}

export const SYNC_EACH: SyncMethod = { each: (fd, fileSystem) => fileSystem.fsync(fd) };

export interface CopySource extends OpenFile {
  readonly stats: BigIntStats;
  /** The mode that the copy is to have. */
  readonly mode: number;
}

/** For a system that tells no more of a process than its ID, which another program may have by now. */
export const byProcessId: Pick<Processes, 'processLabel' | 'isRunning'> = {
  processLabel: () => String(process.pid),
  isRunning(label) {
    // A longer label is from another system.
    if (label.includes('-')) return undefined;
    try {
      process.kill(Number(label), 0);
    } catch (error) {
      if (errorCode(error) !== 'EPERM') return false;
    }
    return undefined;
  },
};
