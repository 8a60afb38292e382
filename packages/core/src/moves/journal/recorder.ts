import {
  closeSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  unlinkSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Path } from '../../paths/bytes.js';
import { causeOf, errorCode, NpathsError, shown } from '../../paths/errors.js';
import { syncFolder, tryTo, writeFully } from '../../system/io.js';
import { toLine, type Progress, type Twin } from './format.js';
import { NOBODY, thisProcess } from './owner.js';
import { closedFolder, closedPath, journalFolder, openFolder, openPath, type RunFile } from './store.js';

/** What a run tells its journal while it moves files. */
export interface Recorder {
  readonly id: string;
  enterStage(stage: number): void;
  noteTwin(twin: Twin): void;
  note(note: unknown): void;
}

/** `forgotten` is for a run that has, in the end, moved nothing. */
export type Outcome = 'done' | 'undone' | 'unfinished' | 'forgotten';

export function silentRecorder(id: string): Recorder {
  return { id, enterStage: () => {}, noteTwin: () => {}, note: () => {} };
}

export function makeJournalFolders(): void {
  writing(() => {
    for (const folder of [openFolder(), closedFolder()]) {
      const firstMade = mkdirSync(folder, { recursive: true, mode: 0o700 });
      if (firstMade === undefined) continue;
      for (let made = folder; made.length >= firstMade.length; made = dirname(made)) syncFolder(dirname(made));
    }
  });
}

/** The journal of one run, held by this process. Its presence among the open runs is also the claim on its folders. */
export class Journal implements Recorder {
  private fd = -1;
  private length = 0;
  private isBroken = false;

  private constructor(
    readonly id: string,
    private path: Path,
  ) {}

  static create(id: string, writePlan: (write: (line: string) => void) => void): Journal {
    const journal = new Journal(id, openPath(id, thisProcess()));
    journal.fd = writing(() => openSync(journal.path, 'ax', 0o600));
    try {
      writePlan((line) => journal.append(line, false));
    } catch (error) {
      journal.close('forgotten');
      throw error;
    }
    return journal;
  }

  /** The rename succeeds for only one of the processes that try at once. */
  static takeOver(file: RunFile): Journal {
    const journal = new Journal(file.id, openPath(file.id, thisProcess()));
    try {
      renameSync(file.path, journal.path);
    } catch (error) {
      throw errorCode(error) === 'ENOENT'
        ? new NpathsError(`another process has just taken up run ${file.id}`)
        : cannotWrite(error);
    }
    try {
      journal.length = readFileSync(journal.path).lastIndexOf('\n') + 1;
      journal.fd = openSync(journal.path, 'a');
      ftruncateSync(journal.fd, journal.length);
    } catch (error) {
      tryTo(() => renameSync(journal.path, file.path));
      throw cannotWrite(error);
    }
    return journal;
  }

  /** Makes the journal durable. No file may move before this. */
  begin(stage: number): void {
    this.enterStage(stage);
    writing(() => syncFolder(openFolder()));
  }

  enterStage(stage: number): void {
    this.commit({ stage });
  }

  noteTwin(twin: Twin): void {
    if (twin.by === 'copy') this.commit({ twin });
    else this.append(toLine({ twin }), false);
  }

  note(note: unknown): void {
    this.commit({ note });
  }

  setWaiting(isWaiting: boolean): void {
    writing(() => this.renameTo(openPath(this.id, thisProcess(), isWaiting)));
  }

  /** Returns whether the outcome is on record. If not, the run counts as unfinished once this process has ended. */
  close(outcome: Outcome): boolean {
    const record = (): void => {
      if (outcome === 'forgotten') unlinkSync(this.path);
      else this.renameTo(outcome === 'unfinished' ? openPath(this.id, NOBODY) : closedPath(this.id, outcome));
    };
    tryTo(() => closeSync(this.fd));
    const isRecorded = tryTo(record) || tryTo(record);
    tryTo(() => syncFolder(dirname(this.path)));
    return isRecorded;
  }

  /** Written twice, so that damage to the end of the file cannot take away a record that was acted on. */
  private commit(record: Progress): void {
    this.append(toLine(record).repeat(2), true);
  }

  private append(text: string, mustSync: boolean): void {
    const bytes = Buffer.from(text);
    try {
      if (this.isBroken) throw new Error('an earlier write failed');
      writeFully(this.fd, bytes);
      if (mustSync) fsyncSync(this.fd);
      this.length += bytes.length;
    } catch (error) {
      // A record that was not acted on must not stay.
      this.isBroken ||= !tryTo(() => ftruncateSync(this.fd, this.length));
      throw cannotWrite(error);
    }
  }

  private renameTo(path: Path): void {
    renameSync(this.path, path);
    this.path = path;
  }
}

function writing<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(error);
  }
}

function cannotWrite(error: unknown): NpathsError {
  return new NpathsError(
    `cannot write the journal in ${shown(journalFolder())}: ${causeOf(error)}; set XDG_STATE_HOME, or go without undo with --no-journal`,
  );
}
