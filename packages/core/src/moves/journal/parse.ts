import type { Path } from '../../paths/bytes.js';
import { pathError, tryOr } from '../../paths/errors.js';
import { addCopyRecord, stepsOf, type Stage, type StepStage } from '../plan/stage.js';
import { FORMAT_VERSION, type Header, type Line, type KnownVolumes, type SecondName } from './format.js';

export interface Result {
  readonly from: Path;
  readonly to: Path;
  readonly isBackup: boolean;
}

export interface Run {
  readonly header: Header;
  readonly stages: Stage[];
  /** Formats 1 and 2 have none. */
  places?: KnownVolumes;
  /** The stage that was last entered, or -1 if the run never began. */
  stage: number;
  /** Those noted since that stage was entered, oldest first. */
  secondNames: SecondName[];
  /** The steps that the latest undo left out, as pairs of a stage and a step. */
  skip: readonly number[];
  readonly notes: unknown[];
  /** The paths as the user spelled them, read only when asked for. */
  results(): Iterable<Result>;
}

const NEWLINE = 0x0a;
const RESULTS_START = '{"results":';
const OPERATIONS = ['move', 'copy', 'link'] as const;

/** Passes over a torn line: nothing was done on the strength of a record before it was whole and synced. */
export function parseRun(bytes: Buffer, path: Path): Run | undefined {
  const [first, ...lines] = splitLines(bytes);
  const header = first && parseHeader(first.toString(), path);
  if (header === undefined) return undefined;
  const resultLines: Buffer[] = [];
  let spellings: Map<Path, Path> | undefined;
  const results = (): Iterable<Result> => (spellings ? spellSteps(run.stages, spellings) : parseResults(resultLines));
  const run: Run = { header, stages: [], stage: -1, secondNames: [], skip: [], notes: [], results };
  let folders: Path[] = [];
  for (const bytesOfLine of lines) {
    if (bytesOfLine.toString('latin1', 0, RESULTS_START.length) === RESULTS_START) {
      resultLines.push(bytesOfLine);
      continue;
    }
    const line = parseLine<Line>(bytesOfLine.toString()) ?? {};
    folders = line.folders ?? (line.sourceFolders ? folders.concat(line.sourceFolders) : folders);
    if (line.spellings) spellings = new Map(line.spellings.map((dir, index) => [folders[index]!, dir]));
    else if (line.places) run.places = line.places;
    else if (line.in !== undefined) addToPlan(run.stages, line.in, line, folders);
    else addProgress(run, line);
  }
  return run;
}

/** Gives nothing for a line that was never written whole. */
export function parseHeader(line: string, path: Path): Header | undefined {
  const header = parseLine<Header>(line);
  if (typeof header?.format !== 'number') return undefined;
  if (header.format > FORMAT_VERSION) {
    const reason = `this journal has format ${header.format}, from a later release; upgrade npaths`;
    throw pathError(path, reason, { code: 'NPATHS_JOURNAL' });
  }
  return header;
}

export function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = bytes.indexOf(NEWLINE); end !== -1; start = end + 1, end = bytes.indexOf(NEWLINE, start)) {
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

export function parseLine<T>(line: string): T | undefined {
  return tryOr(() => (JSON.parse(line) as T | null) ?? undefined, undefined);
}

function addToPlan(stages: Stage[], index: number, line: Line, folders: readonly Path[]): void {
  if (line.make) stages[index] = { kind: 'make', folders: line.make };
  if (line.remove) stages[index] = { kind: 'remove', folders: line.remove };
  if (line.relink) stages[index] = { kind: 'relink', links: line.relink };
  const kind = OPERATIONS.find((operation) => line[operation]);
  if (kind === undefined) return;
  const flat = line[kind]!;
  const stage = (stages[index] ??= { kind, steps: [], folders: new Set() }) as StepStage;
  if (line.files) (stage.identities ??= []).push(...line.files);
  for (let at = 0; at < flat.length; at += 5) {
    const [fromFolder, toFolder] = [folders[flat[at] as number]!, folders[flat[at + 2] as number]!];
    if (kind === 'move') stage.folders.add(fromFolder);
    stage.folders.add(toFolder);
    const [fromName, toName] = [flat[at + 1] as Path, flat[at + 3] as Path];
    stage.steps.push({ fromFolder, fromName, toFolder, toName, follows: flat[at + 4] === 1 });
  }
}

function addProgress(run: Run, { stage, twin, copied, skip, note }: Line): void {
  if (stage !== undefined) Object.assign(run, { stage, secondNames: [] });
  if (twin) run.secondNames.push(twin);
  if (skip) run.skip = skip;
  if (note !== undefined) run.notes.push(note);
  if (copied === undefined || run.stages[copied.in] === undefined) return;
  const { direction, tag, time, files } = copied;
  for (let at = 0; at < files.length; at += 5) {
    const [step, identity, mtime, mode, sourceMode] = files.slice(at, at + 5) as [
      number,
      number,
      string,
      number,
      number,
    ];
    addCopyRecord(run.stages[copied.in] as StepStage, step, {
      direction,
      tag,
      time,
      identity,
      mtime,
      mode,
      sourceMode,
    });
    run.secondNames.push({ step, by: 'copy', direction });
  }
}

function* parseResults(lines: readonly Buffer[]): Generator<Result> {
  for (const line of lines) {
    const flat = parseLine<Line>(line.toString())?.results ?? [];
    for (let at = 0; at < flat.length; at += 3) {
      yield { from: flat[at] as Path, to: flat[at + 1] as Path, isBackup: flat[at + 2] === 1 };
    }
  }
}

function* spellSteps(stages: readonly Stage[], spellings: ReadonlyMap<Path, Path>): Generator<Result> {
  for (const { fromFolder, fromName, toFolder, toName } of stages.flatMap(stepsOf))
    yield { from: spellings.get(fromFolder)! + fromName, to: spellings.get(toFolder)! + toName, isBackup: false };
}
