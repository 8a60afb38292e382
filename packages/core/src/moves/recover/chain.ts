import type { Disk, Place } from '../../files/disk.js';
import type { Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import type { IdentityCheck, Verdict } from '../check/identities.js';
import { fromPath, toPath, type StepStage } from '../plan/stage.js';

export interface Finding {
  readonly step: number;
  readonly path: Path;
  readonly verdict: Verdict | 'missing';
}

const SHOWN_NAMES = 5;

/** A step that an undo leaves out cuts its chain in two. */
export function* chainsOf(stage: StepStage, disk: Disk, identities: IdentityCheck): Generator<Chain> {
  const { steps } = stage;
  const skipped = new Set(stage.skipped);
  for (let first = 0, end = 1; first < steps.length; first = end++) {
    if (skipped.has(first)) continue;
    while (steps[end]?.follows && !skipped.has(end)) end++;
    yield new Chain(stage, first, end, disk, identities);
  }
}

/** The names of a chain on the disk, numbered from the one that is free at first. After `n` steps, slot `n` is free. */
export class Chain {
  constructor(
    readonly stage: StepStage,
    readonly first: number,
    private readonly end: number,
    private readonly disk: Disk,
    private readonly identities: IdentityCheck,
  ) {}

  steps(): number[] {
    return Array.from({ length: this.end - this.first }, (_, index) => this.first + index);
  }

  pathAt(slot: number): Path {
    const { steps } = this.stage;
    return slot === 0 ? toPath(steps[this.first]!) : fromPath(steps[this.first + slot - 1]!);
  }

  freeSlots(): number[] {
    return this.slots().filter((slot) => !this.isFilled(slot));
  }

  /** What the disk has for each step's file, if the chain has got to `slot`. */
  judge(slot: number): Finding[] {
    return this.steps().map((step, index) => this.judgeStep(step, index < slot));
  }

  /** How far the chain has got, by which files its names hold, if a name was filled or freed by someone else. */
  slotByIdentity(free: readonly number[]): number | undefined {
    const score = (step: number, isDone: boolean): number =>
      Number(this.judgeStep(step, isDone).verdict === 'expected');
    // Each slot is scored against slot 0, by how many more files it finds where it expects them.
    const scores = [0];
    for (const step of this.steps()) scores.push(scores.at(-1)! + score(step, true) - score(step, false));
    const candidates = free.length > 0 ? free : this.slots();
    const top = candidates.reduce((most, slot) => Math.max(most, scores[slot]!), -Infinity);
    const best = candidates.filter((slot) => scores[slot] === top);
    // Where neighbouring names are free, the files between them were deleted, and either position fits.
    const isClear = best.length === 1 || (free.length > 0 && best.at(-1)! - best[0]! === best.length - 1);
    return isClear ? best[0] : undefined;
  }

  /** What is wrong with the names, and how to put it right. */
  describeNames(free: readonly number[]): string {
    const list = (slots: readonly number[]): string =>
      slots
        .slice(0, SHOWN_NAMES)
        .map((slot) => shown(this.pathAt(slot)))
        .join(', ') + (slots.length > SHOWN_NAMES ? ', ...' : '');
    return free.length === 0
      ? `one of ${list(this.slots())} should be free, but each already exists; move away the one that is new`
      : `only one of ${list(free)} should be missing; put back what was removed (an empty file will do)`;
  }

  private judgeStep(step: number, isDone: boolean): Finding {
    const slot = step - this.first + (isDone ? 0 : 1);
    const verdict = this.isFilled(slot)
      ? this.identities.judge(this.stage, step, isDone ? 'forward' : 'backward', this.locate(slot))
      : 'missing';
    return { step, path: this.pathAt(slot), verdict };
  }

  private slots(): number[] {
    return Array.from({ length: this.end - this.first + 1 }, (_, slot) => slot);
  }

  private isFilled(slot: number): boolean {
    const { folder, name } = this.locate(slot);
    return folder.has(name);
  }

  private locate(slot: number): Place {
    const step = this.stage.steps[this.first + Math.max(0, slot - 1)]!;
    return slot === 0
      ? { folder: this.disk.folderAt(step.toFolder), name: step.toName }
      : { folder: this.disk.folderAt(step.fromFolder), name: step.fromName };
  }
}
