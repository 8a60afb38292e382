import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';
import type { Path } from '../../paths/bytes.js';
import { errorCode, NpathsError, pathError, tryOr, withPath } from '../../paths/errors.js';
import { asDir, isAbsolute } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { platform } from '../../platform/index.js';
import { readFully, withFile } from '../../system/io.js';
import { countSteps, type StepStage } from '../plan/stage.js';
import type { Header, Line } from './format.js';
import { parseHeader, parseLine, parseRun, type Run } from './parse.js';

export type RunState = 'done' | 'undone' | 'running' | 'waiting' | 'unfinished';

/** A run's file. Its name tells its state, so a change of state is one atomic rename. */
export interface RunFile {
  readonly id: string;
  readonly path: Path;
  readonly state: RunState;
  /** It counts as at work only because nothing shows that its process has ended. */
  readonly isInDoubt?: boolean;
}

const FILE_NAME = /^([0-9a-z]+)\.([0-9a-z-]+)(\.waiting)?\.jsonl$/;
const FIRST_READ_BYTES = 2048;

export function journalFolder(): Path {
  const chosen = pathRules.fromNative(process.env.XDG_STATE_HOME ?? '');
  // The XDG specification says to ignore a relative path.
  const state = isAbsolute(chosen) ? chosen : platform.stateFolder();
  if (isAbsolute(state)) return `${asDir(state)}npaths`;
  throw new NpathsError(
    'the journal has no place, as HOME is not set; set HOME or XDG_STATE_HOME, or start a new run with --no-journal',
    { code: 'NPATHS_JOURNAL' },
  );
}

export const openFolder = (): Path => `${journalFolder()}/open`;

export const closedFolder = (): Path => `${journalFolder()}/runs`;

export function openPath(id: string, owner: string, isWaiting: boolean = false): Path {
  return `${openFolder()}/${id}.${owner}${isWaiting ? '.waiting' : ''}.jsonl`;
}

export function closedPath(id: string, state: 'done' | 'undone'): Path {
  return `${closedFolder()}/${id}.${state}.jsonl`;
}

/** These are all that a new run has to look at, however long the history. */
export function openRuns(): RunFile[] {
  return listRuns(openFolder(), (owner, isWaiting, path) => {
    const alive = isAlive(owner, path);
    if (alive === false) return { state: 'unfinished' };
    return { state: isWaiting ? 'waiting' : 'running', isInDoubt: alive === undefined };
  });
}

export function closedRuns(): RunFile[] {
  return listRuns(closedFolder(), (state) => ({ state: state === 'undone' ? 'undone' : 'done' }));
}

/** Newest first. */
export function allRuns(): RunFile[] {
  return [...openRuns(), ...closedRuns()].sort((one, other) => (one.id < other.id ? 1 : -1));
}

/** A run that was started with `sudo -E` leaves a file that only root can read. */
export function isReadable({ path }: RunFile): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch (error) {
    return errorCode(error) !== 'EACCES';
  }
}

// Another process may rename a file at any time. Each of these gives nothing for one that has gone or is unreadable.

export function readHeader({ path }: RunFile): Header | undefined {
  return parseHeader(readFirstLines(path, 1)[0] ?? '', path);
}

export function readFolders({ path }: RunFile): Path[] | undefined {
  const [header = '', folders = ''] = readFirstLines(path, 2);
  return parseHeader(header, path) && parseLine<Line>(folders)?.folders;
}

export function readJournal({ path }: RunFile): Buffer | undefined {
  return unlessGone(path, () => readFileSync(path), 'EACCES');
}

export function readRun(file: RunFile): Run | undefined {
  const bytes = readJournal(file);
  return bytes && runFrom(file, bytes);
}

/** The run in these bytes, which are the file's. */
export function runFrom({ path, state }: RunFile, bytes: Buffer): Run | undefined {
  const run = parseRun(bytes, path);
  const hasBegun = state === 'done' || state === 'undone' || (run !== undefined && run.stage >= 0);
  if (
    hasBegun &&
    (!run || Array.from(run.stages).some((stage) => !stage) || countSteps(run.stages) !== run.header.steps)
  ) {
    throw pathError(path, 'this journal is damaged; delete it to forget the run', { code: 'NPATHS_JOURNAL' });
  }
  // A run that is done has no skipped steps: the undo that skipped them was rolled back.
  for (let at = 0; run && state !== 'done' && at < run.skip.length; at += 2)
    ((run.stages[run.skip[at]!] as StepStage).skipped ??= new Set()).add(run.skip[at + 1]!);
  return run;
}

function listRuns(
  folder: Path,
  stateOf: (label: string, isWaiting: boolean, path: Path) => Omit<RunFile, 'id' | 'path'>,
): RunFile[] {
  return (unlessGone(folder, () => readdirSync(folder)) ?? []).flatMap((name) => {
    const [, id, label, waiting] = FILE_NAME.exec(name) ?? [];
    const path = `${folder}/${name}`;
    return id && label ? [{ id, path, ...stateOf(label, waiting !== undefined, path) }] : [];
  });
}

function readFirstLines(path: Path, count: number): string[] {
  const read = (fd: number): string[] => {
    for (let size = FIRST_READ_BYTES; ; size *= 8) {
      const block = Buffer.allocUnsafe(size);
      const length = readFully(fd, block, 0);
      const lines = block.toString('utf8', 0, length).split('\n').slice(0, -1);
      if (lines.length >= count || length < size) return lines;
    }
  };
  return unlessGone(path, () => withFile(path, 'r', read), 'EACCES') ?? [];
}

function unlessGone<T>(path: Path, read: () => T, alsoIgnored?: string): T | undefined {
  try {
    return read();
  } catch (error) {
    const code = errorCode(error);
    if (code !== undefined && ['ENOENT', 'ENOTDIR', alsoIgnored].includes(code)) return undefined;
    throw withPath(path, error);
  }
}

/** The owner of a run that no process is working on. */
export const NOBODY = 'none';

/** Ends the owner of a run whose process holds a lock on the run's file. */
export const HOLDS_LOCK = '-lock';

/** Whether the owner of the run at `path` is at work. Gives nothing if that cannot be told. */
export function isAlive(owner: string, path: Path): boolean | undefined {
  if (owner === NOBODY) return false;
  const byProcess = platform.isRunning(owner.replace(HOLDS_LOCK, ''), path);
  if (byProcess === true || !owner.endsWith(HOLDS_LOCK)) return byProcess;
  const lock = tryOr(() => withFile(path, 'r', (fd) => platform.tryLock(fd, 'shared')), 'unsupported');
  return lock === 'unsupported' ? byProcess : lock === 'busy';
}
