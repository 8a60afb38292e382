import type { Path } from '../../paths/bytes.js';

export type Direction = 'forward' | 'backward';

/** One rename. Folders are absolute, as they are named when the step is taken. */
export interface Step {
  readonly fromFolder: Path;
  readonly fromName: Path;
  readonly toFolder: Path;
  readonly toName: Path;
  /** Whether it takes the name that the step before it frees. */
  readonly follows: boolean;
}

/**
 * Open chains that share no name, and in which no step lies beneath what another one moves. Each chain therefore
 * has exactly one free name at any time, and where that is tells how far it has got.
 */
export interface MoveStage {
  readonly kind: 'move';
  readonly steps: Step[];
  /** Those of the steps. */
  readonly folders: Set<Path>;
}

export interface FolderChange {
  readonly path: Path;
  /** What a removed folder gets back on undo. */
  readonly mode?: number;
}

/** Folders to make, or to remove if they are empty. Either can be repeated without harm. */
export interface FolderStage {
  readonly kind: 'make' | 'remove';
  readonly folders: FolderChange[];
}

export type Stage = MoveStage | FolderStage;

export function oriented(step: Step, direction: Direction): Step {
  if (direction === 'forward') return step;
  const { fromFolder, fromName, toFolder, toName, follows } = step;
  return { fromFolder: toFolder, fromName: toName, toFolder: fromFolder, toName: fromName, follows };
}

export function opposite(direction: Direction): Direction {
  return direction === 'forward' ? 'backward' : 'forward';
}

export function inOrder<T>(items: readonly T[], direction: Direction): readonly T[] {
  return direction === 'forward' ? items : items.toReversed();
}

export function makesFolders({ kind }: FolderStage, direction: Direction): boolean {
  return (kind === 'make') === (direction === 'forward');
}

export function stepsOf(stage: Stage): readonly Step[] {
  return stage.kind === 'move' ? stage.steps : [];
}

export function countSteps(stages: readonly Stage[]): number {
  return stages.reduce((sum, stage) => sum + stepsOf(stage).length, 0);
}

/** The folders in which names change. */
export function foldersOf(stages: readonly Stage[]): Set<Path> {
  return new Set(stages.flatMap((stage) => (stage.kind === 'move' ? [...stage.folders] : [])));
}

export function joinPath(folder: Path, name: Path): Path {
  return folder === '/' ? `/${name}` : `${folder}/${name}`;
}
