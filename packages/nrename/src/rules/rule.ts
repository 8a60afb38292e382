import { mapEach, type Disk, type Move, type PlanOptions } from '@npaths/core/internal';
import { groupByLeader, moveUnit, type UnitRule } from '@npaths/kit/companions';
import type { Entry } from '@npaths/kit/template';

/** The moves that a rule asks for. They are checked, ordered and applied in the same way for every rule. */
export interface Proposal {
  readonly moves: Move[];
  readonly disk: Disk;
  /** The moves after this many are of files that were not listed. */
  readonly listedCount?: number;
  /** What the planner has to know of the folders. */
  readonly folders?: FolderPlan;
  /** Called if the moves are refused or fail. It gives other moves to try, or throws. */
  readonly revise?: (error: unknown) => Promise<Proposal>;
  /** Called after a run, or a dry run, that went through. */
  readonly finish?: () => void;
}

export type FolderPlan = Pick<PlanOptions, 'folderModels' | 'isWholeTree' | 'prunable'>;

export type Rule = (entries: Entry[], disk: Disk) => Promise<Proposal>;

/** One move for each entry, in their order. `ruleFor` is asked for each leader in turn. */
export function movesOfUnits(entries: readonly Entry[], ruleFor: (leader: Entry) => UnitRule, isPair: boolean): Move[] {
  if (!entries.some(({ member }) => member))
    return mapEach(entries, (entry) => moveUnit(entry, [], ruleFor(entry))[0]!);
  const units = groupByLeader(entries);
  const moves = mapEach([...units.keys()], (leader) => moveUnit(leader, units.get(leader)!, ruleFor(leader))).flat();
  // A sidecar that comes alone is meant to join a photo.
  for (const move of moves) move.claimsStem = isPair && move.stemLength !== undefined && !move.isCompanion;
  const bySource = new Map(moves.map((move) => [move.source, move]));
  return entries.map((entry) => bySource.get(entry)!);
}

export function leadersOf(entries: readonly Entry[]): readonly Entry[] {
  return entries.some(({ member }) => member) ? [...groupByLeader(entries).keys()] : entries;
}
