import { Disk } from '../../files/disk.js';
import type { Path } from '../../paths/bytes.js';
import { NpathsError, shown } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import type { IdentityCheck } from '../check/identities.js';
import { areLinked, findNotIn } from '../disk/compare.js';
import { setAsideName, temporaryName } from '../disk/hidden-names.js';
import { listTree, listTreeIfExists } from '../disk/tree.js';
import type { SecondName } from '../journal/format.js';
import type { Run } from '../journal/parse.js';
import {
  fromPath,
  hasSteps,
  joinPath,
  stepsOf,
  toPath,
  type Direction,
  type Position,
  type StepStage,
} from '../plan/stage.js';
import { Chain, chainsOf } from './chain.js';

/** What a killed run left on the disk. */
export interface CrashState {
  readonly position: Position;
  /** Names that have to go, as their files were being moved at that instant and have two. */
  readonly surplus: Surplus[];
  /** By step, whole copies whose sources are gone. Either way of recovery gives them their names. */
  readonly lastCopies: Map<number, { hidden: Path; to: Path }>;
  /** Names that the run seems to have filled, but that hold a file which it does not know. */
  readonly unknown: Path[];
}

interface Surplus {
  readonly path: Path;
  /** For the source of a copy: the hidden name that it was about to get. A second hard link is simply removed. */
  readonly hidden?: Path;
  readonly copy?: Path;
}

export interface CrashOptions {
  readonly direction: Direction;
  readonly identities: IdentityCheck;
  /** Add the steps whose files are gone to the stage's skipped ones, instead of refusing. */
  readonly skips: boolean;
  /** Ends the error if the state cannot be told. */
  readonly hint: string;
}

/** The journal gives the stage, and the free name of each chain gives the rest. It refuses rather than guess. */
export async function readCrashState(run: Run, options: CrashOptions): Promise<CrashState> {
  const stage = run.stages[run.stage]!;
  const done = new Uint8Array(stepsOf(stage).length);
  const lastCopies = hasSteps(stage) ? await findLastCopies(run, stage) : new Map<never, never>();
  const state: CrashState = { position: { stage: run.stage, done }, surplus: [], lastCopies, unknown: [] };
  if (!hasSteps(stage)) return state;
  for (const step of lastCopies.keys()) {
    done[step] = 1;
    if (options.direction === 'backward') (stage.skipped ??= new Set()).add(step);
  }
  const disk = new Disk();
  if (stage.kind !== 'move') return readCopyState(run, stage, state, disk, options.identities);
  const noted = new Map(run.secondNames.map((name, order) => [name.step, { ...name, order }]));
  for (const chain of chainsOf(stage, disk, options.identities)) {
    if (lastCopies.has(chain.first)) continue;
    const free = chain.freeSlots();
    const latest = chain
      .steps()
      .flatMap((step) => noted.get(step) ?? [])
      .sort((one, other) => other.order - one.order)[0];
    const doubled = free.length === 0 ? await findDoubled(run, chain, latest) : undefined;
    if (doubled) state.surplus.push(doubled.surplus);
    const canTell = free.length <= 1 || options.skips;
    const slot = doubled?.slot ?? (free.length === 1 ? free[0] : canTell ? chain.slotByIdentity(free) : undefined);
    if (slot === undefined) throw cannotTell(chain.describeNames(free), options.hint);
    done.fill(1, chain.first, chain.first + slot);
    for (const { step, path, verdict } of chain.judge(slot)) {
      if (verdict === 'unknown' && done[step]) state.unknown.push(path);
      if (verdict !== 'misplaced' && verdict !== 'missing') continue;
      if (!options.skips)
        throw cannotTell(`${shown(path)} holds a file that should be under another name; put that back`, options.hint);
      (stage.skipped ??= new Set()).add(step);
    }
  }
  return state;
}

/** Finds the whole copies that still wait for their names, and whose sources no longer have those bytes. */
async function findLastCopies(run: Run, stage: StepStage): Promise<CrashState['lastCopies']> {
  const found: CrashState['lastCopies'] = new Map();
  for (const [index, records] of stage.copies ?? []) {
    const [step, { direction, tag }] = [stage.steps[index]!, records.at(-1)!];
    // Only single steps are checked: in a chain, a step's names are also those of its neighbours.
    if (direction !== 'forward' || step.follows || stage.steps[index + 1]?.follows) continue;
    const copy = await listTreeIfExists(joinPath(step.toFolder, temporaryName(run.header.id, tag, index)));
    if (copy === undefined || statIfExists(toPath(step)) !== undefined) continue;
    const source = await listTreeIfExists(fromPath(step));
    // The source of a move is moved as it is now.
    if (source === undefined || (stage.kind !== 'move' && (await findNotIn(copy, source)) !== undefined))
      found.set(index, { hidden: copy.path, to: toPath(step) });
  }
  return found;
}

/** A copy has its name if it is on record, and the name holds something while its hidden name no longer does. */
async function readCopyState(
  run: Run,
  stage: StepStage,
  state: CrashState,
  disk: Disk,
  identities: IdentityCheck,
): Promise<CrashState> {
  for (const [step, records] of stage.copies ?? []) {
    const { toFolder, toName } = stage.steps[step]!;
    const [folder, path] = [disk.folderAt(toFolder), toPath(stage.steps[step]!)];
    if (!folder.has(toName)) continue;
    const hidden = temporaryName(run.header.id, records.at(-1)!.tag, step);
    if (folder.has(hidden) && !(await areLinked(path, joinPath(toFolder, hidden)))) continue;
    state.position.done[step] = 1;
    if (identities.judge(stage, step, 'forward', { folder, name: toName }) !== 'expected') state.unknown.push(path);
  }
  return state;
}

/** Finds the step that had given its file the new name, by a link or a copy, and had not yet freed the old one. */
async function findDoubled(
  run: Run,
  chain: Chain,
  noted: SecondName | undefined,
): Promise<{ slot: number; surplus: Surplus } | undefined> {
  const isLinked = (slot: number): Promise<boolean> => areLinked(chain.pathAt(slot), chain.pathAt(slot + 1));
  if (noted) {
    const slot = noted.step - chain.first;
    const [source, copy] = noted.direction === 'forward' ? [slot + 1, slot] : [slot, slot + 1];
    if (noted.by === 'link' && (await isLinked(slot))) return { slot: copy, surplus: { path: chain.pathAt(copy) } };
    const { id } = run.header;
    const treeAt = (at: number): ReturnType<typeof listTree> => listTree(chain.pathAt(at), { runId: id });
    if (noted.by === 'copy' && (await findNotIn(await treeAt(source), await treeAt(copy))) === undefined) {
      // Format 1 has no record by which a source that was set aside could be found again.
      const tag = chain.stage.copies?.get(noted.step)?.at(-1)?.tag;
      const name = tag === undefined ? temporaryName(id, 'source', noted.step) : setAsideName(id, tag, noted.step);
      const path = chain.pathAt(source);
      return { slot: source, surplus: { path, hidden: splitPath(path).dir + name, copy: chain.pathAt(copy) } };
    }
  }
  // A power cut can lose the note of a link, which is not synced.
  const linked: number[] = [];
  for (const slot of chain.steps().keys()) if (await isLinked(slot)) linked.push(slot);
  return linked.length === 1 ? { slot: linked[0]!, surplus: { path: chain.pathAt(linked[0]!) } } : undefined;
}

function cannotTell(finding: string, hint: string): NpathsError {
  return new NpathsError(`cannot tell how far the run got: ${finding}.\n  ${hint}`, { code: 'NPATHS_UNFINISHED' });
}
