import type { Place } from '../../files/disk.js';
import type { Path } from '../../paths/bytes.js';

export type Direction = 'forward' | 'backward';

/** What a batch does with each source. `copy` and `link` leave it where it is. */
export type Operation = 'move' | 'copy' | 'link';

/** An inode number (as text above 2^53) or, where those do not last, `SIZE@MTIME`. 0 is unknown. */
export type Identity = number | string;

/** One rename or copy. Folders are absolute, as they are named when the step is taken. */
export interface Step {
  readonly fromFolder: Path;
  readonly fromName: Path;
  readonly toFolder: Path;
  readonly toName: Path;
  /** Whether it takes the name that the step before it frees. */
  readonly follows: boolean;
}

/** A copy that a step has made, for `--copy`, `--link` or a move to another device. It is noted before it is named. */
export interface CopyRecord {
  readonly direction: Direction;
  /** Part of the hidden names of the copy and of its source. */
  readonly tag: string;
  readonly time: number;
  readonly identity: Identity;
  /** In nanoseconds. */
  readonly mtime: string;
  /** These differ if the volume does not keep modes. */
  readonly mode: number;
  readonly sourceMode: number;
}

/**
 * Steps that form open chains which share no name, and in which no step lies beneath what another one moves. Each
 * chain therefore has exactly one free name at any time, and where that is tells how far it has got.
 */
export interface StepStage {
  readonly kind: Operation;
  readonly steps: Step[];
  /** The folders in which names change. */
  readonly folders: Set<Path>;
  /** For each step, where its file was before the run. Only a new plan has these. */
  readonly sources?: readonly Place[];
  /** Whether all of `folders` are known to be on one device. */
  readonly isOnOneDevice?: boolean;
  /** For each step, the file that it moves or copies. */
  identities?: Identity[];
  /** By step, oldest first. */
  copies?: Map<number, CopyRecord[]>;
  /** The steps that an undo leaves out. */
  skipped?: Set<number>;
}

/** A folder, and what it gets when it is made: by the run, or by the undo of its removal. */
export interface FolderChange {
  readonly path: Path;
  readonly mode?: number;
  readonly owner?: readonly [uid: number, gid: number];
  /** In seconds. */
  readonly times?: readonly [atime: string, mtime: string];
  /** The folder whose ACLs and extended attributes it gets. */
  readonly like?: Path;
}

/** Folders to make, or to remove if they are empty. Either can be repeated without harm. */
export interface FolderStage {
  readonly kind: 'make' | 'remove';
  readonly folders: FolderChange[];
}

/** Symlinks that get another text once the files have moved. It can be repeated without harm. */
export interface RelinkStage {
  readonly kind: 'relink';
  readonly links: readonly { readonly path: Path; readonly before: Path; readonly after: Path }[];
}

export type Stage = StepStage | FolderStage | RelinkStage;

/** All stages before `stage` are done and none after it. `done` has a 1 for each of its steps that is. */
export interface Position {
  readonly stage: number;
  readonly done: Uint8Array;
}

export function hasSteps(stage: Stage): stage is StepStage {
  return 'steps' in stage;
}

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
  return hasSteps(stage) ? stage.steps : [];
}

export function countSteps(stages: readonly Stage[]): number {
  return stages.reduce((sum, stage) => sum + stepsOf(stage).length, 0);
}

/** The folders in which names change. */
export function foldersOf(stages: readonly Stage[]): Set<Path> {
  return new Set(stages.flatMap((stage) => (hasSteps(stage) ? [...stage.folders] : [])));
}

/** The steps that are still to be taken in this direction, in the order in which to take them. */
export function pendingSteps({ steps, skipped }: StepStage, done: Uint8Array, direction: Direction): number[] {
  const pending: number[] = [];
  const state = direction === 'forward' ? 0 : 1;
  for (let index = 0; index < steps.length; index++)
    if (done[index] === state && !skipped?.has(index)) pending.push(index);
  return direction === 'forward' ? pending : pending.reverse();
}

/** The step that has to free this one's new name first, or -1. */
export function stepBefore(steps: readonly Step[], index: number, direction: Direction): number {
  if (direction === 'forward') return steps[index]!.follows ? index - 1 : -1;
  return steps[index + 1]?.follows ? index + 1 : -1;
}

/** Where a run is when it has gone all the way in this direction. */
export function endOf(stages: readonly Stage[], direction: Direction): Position {
  return edgeOf(stages, direction === 'forward' ? stages.length - 1 : 0, direction === 'forward');
}

/** The position at which all steps of this stage are done, or none. */
export function edgeOf(stages: readonly Stage[], stage: number, isDone: boolean): Position {
  return { stage, done: new Uint8Array(stepsOf(stages[stage]!).length).fill(Number(isDone)) };
}

export function addCopyRecord(stage: StepStage, step: number, record: CopyRecord): void {
  const earlier = (stage.copies ??= new Map<number, CopyRecord[]>()).get(step) ?? [];
  // Each record is in the journal twice.
  if (earlier.at(-1)?.tag !== record.tag) stage.copies.set(step, [...earlier, record]);
}

export function joinPath(folder: Path, name: Path): Path {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export const fromPath = (step: Step): Path => joinPath(step.fromFolder, step.fromName);

export const toPath = (step: Step): Path => joinPath(step.toFolder, step.toName);
