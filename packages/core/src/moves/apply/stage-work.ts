import { accessPrefix } from '../../files/folder.js';
import type { Path } from '../../paths/bytes.js';
import { causeOf, NpathsError, shown } from '../../paths/errors.js';
import { realPath } from '../../paths/inspect.js';
import { getOrAdd } from '../../system/collections.js';
import type { FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import type { Watcher } from '../../system/watcher.js';
import { HalfMovedError } from '../disk/rename.js';
import type { Recorder } from '../journal/recorder.js';
import { oriented, type Direction, type StepStage } from '../plan/stage.js';

/** One stage of steps that is being taken in one direction. */
export interface StageWork {
  readonly stage: StepStage;
  readonly stageIndex: number;
  readonly direction: Direction;
  /** Kept up to date with every step. */
  readonly done: Uint8Array;
  readonly recorder: Recorder;
  readonly watcher: Watcher;
  readonly paths: ShortPaths;
  /** Shared by all stages. It is set if a failed step has left a file with both names, which only recovery can mend. */
  readonly health: { isHalfMoved: boolean };
  /** The first call measures how fast the volumes answer. */
  fileSystem(): FileSystem;
  /** Counts this many more steps as taken. It lets signals in. */
  advance(steps: number): Promise<void>;
}

/** The two ends of a step, as paths for the system. */
export interface StepPaths {
  readonly step: number;
  readonly fromDir: Path;
  readonly from: Path;
  readonly toDir: Path;
  readonly to: Path;
}

export function pathsOf({ stage, direction, paths }: StageWork, step: number, way: Direction = direction): StepPaths {
  const { fromFolder, fromName, toFolder, toName } = oriented(stage.steps[step]!, way);
  const [fromDir, toDir] = [paths.prefix(fromFolder), paths.prefix(toFolder)];
  return { step, fromDir, from: fromDir + fromName, toDir, to: toDir + toName };
}

export function markTaken({ done, direction }: StageWork, step: number): void {
  done[step] = direction === 'forward' ? 1 : 0;
}

/** Names the step in an error, and notes if the step is half taken. */
export function stepError({ stage, health }: StageWork, { from, to }: StepPaths, error: unknown): NpathsError {
  if (error instanceof HalfMovedError) health.isHalfMoved = true;
  if (error instanceof NpathsError) return error;
  return new NpathsError(`cannot ${stage.kind} ${shown(from)} to ${shown(to)}: ${causeOf(error)}`, { cause: error });
}

/** Short paths for one stage. The working directory may be moved by a stage, but never while it is in use. */
export class ShortPaths {
  private workingDirectory: Path | undefined;
  private readonly prefixes = new Map<Path, Path>();

  constructor() {
    // The working directory no longer exists if the run has moved it to another device.
    tryTo(() => (this.workingDirectory = realPath('.')));
  }

  prefix(folder: Path): Path {
    return getOrAdd(this.prefixes, folder, () => accessPrefix(this.workingDirectory, folder));
  }
}
