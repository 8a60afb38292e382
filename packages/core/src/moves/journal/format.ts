import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown } from '../../paths/errors.js';
import { Numbering } from '../../system/collections.js';
import {
  foldersOf,
  stepsOf,
  type Direction,
  type FolderChange,
  type MoveStage,
  type Stage,
  type Step,
} from '../plan/stage.js';

/** docs/journal.md describes the format. Every version that was ever released must stay readable. */
export const FORMAT_VERSION = 1;

const ITEMS_PER_LINE = 2048;
const NEWLINE = 0x0a;
const RESULTS_START = '{"results":';

export interface Header {
  readonly format: number;
  readonly id: string;
  readonly date: string;
  readonly cwd: Path;
  readonly finalCwd: Path;
  /** Quoted for people, and cut short if long. */
  readonly command: string;
  readonly moves: number;
  readonly steps: number;
  readonly details: RunDetails;
}

export interface RunDetails {
  /** The git work trees whose index follows the run. */
  readonly git?: readonly Path[];
  /** What nprefix-random put before each name: so many characters, then the separator. */
  readonly prefix?: { readonly length: number; readonly separator: string };
}

/** A step that is about to give its file a second name. */
export interface Twin {
  readonly step: number;
  readonly by: 'link' | 'copy';
  readonly direction: Direction;
}

export interface Result {
  readonly from: Path;
  readonly to: Path;
  readonly isBackup: boolean;
}

export type ResultVisitor = (from: Path, to: Path, isBackup: boolean) => void;

export interface Run {
  readonly header: Header;
  readonly stages: Stage[];
  /** The stage that was last entered, or -1 if the run never began. */
  stage: number;
  twin?: Twin;
  hasCopied: boolean;
  readonly notes: unknown[];
  /** The paths as the user spelled them, read only when asked for. */
  results(): Iterable<Result>;
}

export type Progress = { stage: number } | { twin: Twin } | { note: unknown };

interface Line {
  readonly folders?: Path[];
  readonly in?: number;
  readonly move?: (Path | number)[];
  readonly make?: FolderChange[];
  readonly remove?: FolderChange[];
  readonly stage?: number;
  readonly twin?: Twin;
  readonly note?: unknown;
}

/** Writes what must be on record before the first move. Lines hold flat arrays, which are several times faster. */
export function writePlan(
  header: Header,
  stages: readonly Stage[],
  forEachResult: (visit: ResultVisitor) => void,
  write: (line: string) => void,
): void {
  const folders = new Numbering<Path>();
  for (const folder of foldersOf(stages)) folders.of(folder);
  write(toLine(header) + toLine({ folders: folders.values }));
  for (const [index, stage] of stages.entries()) {
    if (stage.kind !== 'move') write(toLine({ in: index, [stage.kind]: stage.folders }));
    const steps = stepsOf(stage);
    for (let first = 0; first < steps.length; first += ITEMS_PER_LINE) {
      write(toLine({ in: index, move: flatten(steps.slice(first, first + ITEMS_PER_LINE), folders) }));
    }
  }
  const results: (Path | number)[] = [];
  forEachResult((from, to, isBackup) => {
    if (results.push(from, to, isBackup ? 1 : 0) === 3 * ITEMS_PER_LINE) write(toLine({ results: results.splice(0) }));
  });
  if (results.length > 0) write(toLine({ results }));
}

export function toLine(record: object): string {
  return `${JSON.stringify(record)}\n`;
}

/** Gives nothing for a line that was never written whole. */
export function parseHeader(line: string, path: Path): Header | undefined {
  const header = parseLine<Header>(line);
  if (typeof header?.format !== 'number') return undefined;
  if (header.format > FORMAT_VERSION) {
    throw new NpathsError(
      `${shown(path)}: this journal has format ${header.format}, from a later release; upgrade npaths`,
    );
  }
  return header;
}

export function parseFolders(line: string): Path[] | undefined {
  return parseLine<Line>(line)?.folders;
}

/** Passes over a torn line: nothing was done on the strength of a record before it was whole and synced. */
export function parseRun(bytes: Buffer, path: Path): Run | undefined {
  const [first, ...lines] = splitLines(bytes);
  const header = first && parseHeader(first.toString(), path);
  if (header === undefined) return undefined;
  const resultLines: Buffer[] = [];
  const run: Run = {
    header,
    stages: [],
    stage: -1,
    hasCopied: false,
    notes: [],
    results: () => parseResults(resultLines),
  };
  let folders: Path[] = [];
  for (const bytesOfLine of lines) {
    if (bytesOfLine.toString('latin1', 0, RESULTS_START.length) === RESULTS_START) {
      resultLines.push(bytesOfLine);
      continue;
    }
    const line = parseLine<Line>(bytesOfLine.toString()) ?? {};
    folders = line.folders ?? folders;
    if (line.in !== undefined) addToPlan(run.stages, line.in, line, folders);
    if (line.stage !== undefined) Object.assign(run, { stage: line.stage, twin: undefined });
    if (line.twin) Object.assign(run, { twin: line.twin, hasCopied: run.hasCopied || line.twin.by === 'copy' });
    if (line.note !== undefined) run.notes.push(line.note);
  }
  return run;
}

function flatten(steps: readonly Step[], folders: Numbering<Path>): (Path | number)[] {
  const flat: (Path | number)[] = [];
  for (const { fromFolder, fromName, toFolder, toName, follows } of steps) {
    flat.push(folders.of(fromFolder), fromName, folders.of(toFolder), toName, follows ? 1 : 0);
  }
  return flat;
}

function addToPlan(stages: Stage[], index: number, { move, make, remove }: Line, folders: readonly Path[]): void {
  if (make) stages[index] = { kind: 'make', folders: make };
  if (remove) stages[index] = { kind: 'remove', folders: remove };
  if (!move) return;
  const stage = (stages[index] ??= { kind: 'move', steps: [], folders: new Set() }) as MoveStage;
  for (let at = 0; at < move.length; at += 5) {
    stage.folders.add(folders[move[at] as number]!).add(folders[move[at + 2] as number]!);
    stage.steps.push({
      fromFolder: folders[move[at] as number]!,
      fromName: move[at + 1] as Path,
      toFolder: folders[move[at + 2] as number]!,
      toName: move[at + 3] as Path,
      follows: move[at + 4] === 1,
    });
  }
}

function* parseResults(lines: readonly Buffer[]): Generator<Result> {
  for (const line of lines) {
    const flat = parseLine<{ results: (Path | number)[] }>(line.toString())?.results ?? [];
    for (let at = 0; at < flat.length; at += 3) {
      yield { from: flat[at] as Path, to: flat[at + 1] as Path, isBackup: flat[at + 2] === 1 };
    }
  }
}

function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = bytes.indexOf(NEWLINE); end !== -1; start = end + 1, end = bytes.indexOf(NEWLINE, start)) {
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

function parseLine<T>(line: string): T | undefined {
  try {
    return (JSON.parse(line) as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}
