import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown } from '../../paths/failure.js';
import { Numbering } from '../../system/collections.js';
import { foldersOf, type Direction, type FolderChange, type Stage, type Step } from '../plan/stage.js';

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

/** The lines that are written before the first move. They hold flat arrays, which are several times faster. */
export function* planLines(header: Header, stages: readonly Stage[], results: Iterable<Result>): Generator<string> {
  const folders = new Numbering<Path>();
  for (const folder of foldersOf(stages)) folders.of(folder);
  yield toLine(header) + toLine({ folders: folders.values });
  for (const [index, stage] of stages.entries()) {
    if (stage.kind !== 'move') yield toLine({ in: index, [stage.kind]: stage.folders });
    else {
      yield* inLines(
        stage.steps,
        (move) => ({ in: index, move }),
        (flat, { fromFolder, fromName, toFolder, toName, follows }) =>
          flat.push(folders.of(fromFolder), fromName, folders.of(toFolder), toName, follows ? 1 : 0),
      );
    }
  }
  yield* inLines(
    results,
    (flat) => ({ results: flat }),
    (flat, { from, to, isBackup }) => flat.push(from, to, isBackup ? 1 : 0),
  );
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

function* inLines<T>(
  items: Iterable<T>,
  wrap: (flat: unknown[]) => object,
  add: (flat: unknown[], item: T) => void,
): Generator<string> {
  let flat: unknown[] = [];
  let count = 0;
  for (const item of items) {
    add(flat, item);
    if (++count % ITEMS_PER_LINE > 0) continue;
    yield toLine(wrap(flat));
    flat = [];
  }
  if (flat.length > 0) yield toLine(wrap(flat));
}

function addToPlan(stages: Stage[], index: number, { move, make, remove }: Line, folders: readonly Path[]): void {
  if (make) stages[index] = { kind: 'make', folders: make };
  if (remove) stages[index] = { kind: 'remove', folders: remove };
  if (!move) return;
  const { steps } = (stages[index] ??= { kind: 'move', steps: [] }) as { steps: Step[] };
  for (let at = 0; at < move.length; at += 5) {
    steps.push({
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
