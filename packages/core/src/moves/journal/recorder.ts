import {
  closeSync,
  constants,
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
import { whenFreeSync } from '../../platform/in-use.js';
import { platform } from '../../platform/index.js';
import { syncFolder } from '../../platform/sync.js';
import { sleep, tryTo, writeFully } from '../../system/io.js';
import type { CopyRecord, Direction } from '../plan/stage.js';
import { copiedLine, toLine, type Line } from './format.js';
import {
  closedFolder,
  closedPath,
  HOLDS_LOCK,
  journalFolder,
  NOBODY,
  openFolder,
  openPath,
  type RunFile,
} from './store.js';

/** What a run tells its journal while it moves files. */
export interface Recorder {
  readonly id: string;
  enterStage(stage: number): void;
  /** The step is about to give its file a second name, by a hard link. */
  noteLink(step: number, direction: Direction): void;
  /** These copies, by step, are whole and about to get their names. */
  noteCopies(stage: number, records: ReadonlyMap<number, CopyRecord>): void;
  note(note: unknown): void;
}

/** `forgotten` is for a run that has, in the end, moved nothing. */
export type Outcome = 'done' | 'undone' | 'unfinished' | 'forgotten';

const NEW_RUN_HINT = 'set XDG_STATE_HOME, or go without undo with --no-journal';
const RECOVERY_HINT = 'an undo or resume has to add a few lines there, so put that right and try again';
// Another process holds the lock for an instant when it checks whether the run is alive.
const LOCK_ATTEMPTS = 200;

export function silentRecorder(id: string): Recorder {
  return { id, enterStage: () => {}, noteLink: () => {}, noteCopies: () => {}, note: () => {} };
}

export function makeJournalFolders(hint: string = NEW_RUN_HINT): void {
  writing(hint, () => {
    for (const folder of [openFolder(), closedFolder()]) {
      const firstMade = mkdirSync(folder, { recursive: true, mode: 0o700 });
      if (firstMade === undefined) continue;
      for (let made = folder; made.length >= firstMade.length; made = dirname(made)) syncFolder(dirname(made));
    }
  });
}

/** The journal of one run, held by this process. Its presence among the open runs is also the claim on its folders. */
export class Journal implements Recorder {
  private owner = platform.processLabel();
  private length = 0;
  private isBroken = false;

  private constructor(
    readonly id: string,
    private path: Path,
    private fd: number,
    private readonly hint: string,
  ) {}

  static create(id: string, writePlan: (write: (line: string) => void) => void): Journal {
    const path = openPath(id, platform.processLabel());
    const journal = new Journal(
      id,
      path,
      writing(NEW_RUN_HINT, () => openSync(path, 'wx', 0o600)),
      NEW_RUN_HINT,
    );
    try {
      writing(NEW_RUN_HINT, () => journal.lock());
      writePlan((line) => journal.append(line, false));
    } catch (error) {
      journal.close('forgotten');
      throw error;
    }
    return journal;
  }

  /** The rename succeeds for only one of the processes that try at once. `content` replaces what the file holds. */
  static takeOver(file: RunFile, content?: Buffer): Journal {
    makeJournalFolders(RECOVERY_HINT);
    let journal: Journal | undefined;
    try {
      const fd = openSync(file.path, constants.O_WRONLY);
      journal = new Journal(file.id, file.path, fd, RECOVERY_HINT);
      journal.lock();
      if (content) journal.replaceContent(content);
      // A torn last line would swallow the next record.
      journal.length = (content ?? readFileSync(journal.path)).lastIndexOf('\n') + 1;
      ftruncateSync(journal.fd, journal.length);
      return journal;
    } catch (error) {
      if (journal?.path !== file.path) tryTo(() => journal?.renameTo(file.path));
      tryTo(() => journal && closeSync(journal.fd));
      throw errorCode(error) === 'ENOENT' ? takenByAnother(file.id) : cannotWrite(error, RECOVERY_HINT);
    }
  }

  /** Makes the journal durable. No file may move before this. */
  begin(stage: number): void {
    this.enterStage(stage);
    writing(this.hint, () => syncFolder(openFolder()));
  }

  enterStage(stage: number): void {
    this.commit({ stage });
  }

  noteLink(step: number, direction: Direction): void {
    this.append(toLine({ twin: { step, by: 'link', direction } }), false);
  }

  noteCopies(stage: number, records: ReadonlyMap<number, CopyRecord>): void {
    this.commit(copiedLine(stage, records));
  }

  note(note: unknown): void {
    this.commit({ note });
  }

  /** Written twice, so that damage to the end of the file cannot take away a record that was acted on. */
  commit(line: Line): void {
    this.append(toLine(line).repeat(2), true);
  }

  setWaiting(isWaiting: boolean): void {
    writing(this.hint, () => this.renameTo(openPath(this.id, this.owner, isWaiting)));
  }

  /** Returns whether the outcome is on record. If not, the run counts as unfinished once this process has ended. */
  close(outcome: Outcome): boolean {
    const record = (): void => {
      if (outcome === 'forgotten') unlinkSync(this.path);
      else this.renameTo(outcome === 'unfinished' ? openPath(this.id, NOBODY) : closedPath(this.id, outcome));
    };
    const isRecorded = tryTo(record) || tryTo(record);
    // Closing drops the lock, so it comes after the rename.
    tryTo(() => closeSync(this.fd));
    tryTo(() => syncFolder(dirname(this.path)));
    return isRecorded;
  }

  /** The file's name says that it is locked only once it is, or another process could take the run for dead. */
  private lock(): void {
    let lock = platform.tryLock(this.fd, 'exclusive');
    for (let attempt = 1; lock === 'busy'; attempt++) {
      if (attempt === LOCK_ATTEMPTS) throw takenByAnother(this.id);
      sleep(1);
      lock = platform.tryLock(this.fd, 'exclusive');
    }
    if (lock === 'locked') this.owner += HOLDS_LOCK;
    if (this.path !== openPath(this.id, this.owner)) this.renameTo(openPath(this.id, this.owner));
  }

  private replaceContent(content: Buffer): void {
    const temporary = `${openFolder()}/.npaths-tmp-${this.id}`;
    tryTo(() => unlinkSync(temporary));
    const fd = openSync(temporary, 'wx', 0o600);
    try {
      platform.tryLock(fd, 'exclusive');
      writeFully(fd, content);
      fsyncSync(fd);
      // Windows replaces no file that is open. Closing drops the lock, so for that moment the name claims none.
      this.renameTo(openPath(this.id, platform.processLabel()));
      const old = this.fd;
      this.fd = fd;
      tryTo(() => closeSync(old));
      whenFreeSync(() => renameSync(temporary, this.path));
    } catch (error) {
      if (this.fd !== fd) tryTo(() => closeSync(fd));
      tryTo(() => unlinkSync(temporary));
      throw error;
    }
    this.renameTo(openPath(this.id, this.owner));
  }

  private append(text: string, mustSync: boolean): void {
    const bytes = Buffer.from(text);
    try {
      if (this.isBroken) throw new Error('an earlier write failed');
      // Windows can neither truncate nor lock a file that was opened to append.
      writeFully(this.fd, bytes, this.length);
      if (mustSync) fsyncSync(this.fd);
      this.length += bytes.length;
    } catch (error) {
      // Cuts off a record whose write failed, or recovery would act on it.
      this.isBroken ||= !tryTo(() => ftruncateSync(this.fd, this.length));
      throw cannotWrite(error, this.hint);
    }
  }

  private renameTo(path: Path): void {
    whenFreeSync(() => renameSync(this.path, path));
    this.path = path;
  }
}

export function takenByAnother(id: string): NpathsError {
  return new NpathsError(`another process has just taken up run ${id}`, { code: 'NPATHS_BUSY' });
}

function writing<T>(hint: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(error, hint);
  }
}

function cannotWrite(cause: unknown, hint: string): NpathsError {
  if (cause instanceof NpathsError) return cause;
  const message = `cannot write the journal in ${shown(journalFolder())}: ${causeOf(cause)}; ${hint}`;
  return new NpathsError(message, { code: 'NPATHS_JOURNAL', cause });
}
