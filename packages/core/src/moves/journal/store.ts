import { readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Path } from '../../paths/bytes.js';
import { withPath, errorCode, pathError } from '../../paths/errors.js';
import { readFully, withFile } from '../../system/io.js';
import { countSteps } from '../plan/stage.js';
import { parseFolders, parseHeader, parseRun, type Header, type Run } from './format.js';
import { isAlive } from './owner.js';

export type RunState = 'done' | 'undone' | 'running' | 'waiting' | 'unfinished';

/** A run's file. Its name tells its state, so a change of state is one atomic rename. */
export interface RunFile {
  readonly id: string;
  readonly path: Path;
  readonly state: RunState;
}

const FILE_NAME = /^([0-9a-z]+)\.([0-9a-z-]+)(\.waiting)?\.jsonl$/;
const FIRST_READ_BYTES = 2048;

export function journalFolder(): Path {
  const { XDG_STATE_HOME: state } = process.env;
  // The XDG specification says to ignore a relative path.
  if (state && isAbsolute(state)) return join(state, 'npaths');
  return join(process.getBuiltinModule('node:os').homedir(), '.local/state/npaths');
}

export const openFolder = (): Path => join(journalFolder(), 'open');

export const closedFolder = (): Path => join(journalFolder(), 'runs');

export function openPath(id: string, owner: string, isWaiting: boolean = false): Path {
  return join(openFolder(), `${id}.${owner}${isWaiting ? '.waiting' : ''}.jsonl`);
}

export function closedPath(id: string, state: 'done' | 'undone'): Path {
  return join(closedFolder(), `${id}.${state}.jsonl`);
}

/** These are all that a new run has to look at, however long the history. */
export function openRuns(): RunFile[] {
  return listRuns(openFolder(), (owner, isWaiting) => {
    if (!isAlive(owner)) return 'unfinished';
    return isWaiting ? 'waiting' : 'running';
  });
}

export function closedRuns(): RunFile[] {
  return listRuns(closedFolder(), (state) => (state === 'undone' ? 'undone' : 'done'));
}

/** Newest first. */
export function allRuns(): RunFile[] {
  return [...openRuns(), ...closedRuns()].sort((one, other) => (one.id < other.id ? 1 : -1));
}

// Another process may rename a file at any time, so each of these gives nothing for one that has gone.

export function readHeader({ path }: RunFile): Header | undefined {
  return parseHeader(readFirstLines(path, 1)[0] ?? '', path);
}

export function readFolders({ path }: RunFile): Path[] | undefined {
  const [header = '', folders = ''] = readFirstLines(path, 2);
  return parseHeader(header, path) && parseFolders(folders);
}

export function readRun({ path, state }: RunFile): Run | undefined {
  const bytes = unlessGone(path, () => readFileSync(path));
  if (bytes === undefined) return undefined;
  const run = parseRun(bytes, path);
  const hasBegun = state === 'done' || state === 'undone' || (run !== undefined && run.stage >= 0);
  if (
    hasBegun &&
    (!run || Array.from(run.stages).some((stage) => !stage) || countSteps(run.stages) !== run.header.steps)
  ) {
    throw pathError(path, 'this journal is damaged; delete it to forget the run');
  }
  return run;
}

function listRuns(folder: Path, stateOf: (label: string, isWaiting: boolean) => RunState): RunFile[] {
  return (unlessGone(folder, () => readdirSync(folder)) ?? []).flatMap((name) => {
    const [, id, label, waiting] = FILE_NAME.exec(name) ?? [];
    return id && label ? [{ id, path: `${folder}/${name}`, state: stateOf(label, waiting !== undefined) }] : [];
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
  return unlessGone(path, () => withFile(path, 'r', read)) ?? [];
}

function unlessGone<T>(path: Path, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw withPath(path, error);
  }
}
