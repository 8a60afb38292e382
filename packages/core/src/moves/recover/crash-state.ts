import { lstatSync, unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { Disk } from '../../paths/disk.js';
import { NpathsError, onPath, shown, withPath } from '../../paths/errors.js';
import { identityOf } from '../../paths/identity.js';
import { statIfExists, readNames } from '../../paths/inspect.js';
import { splitPath } from '../../paths/name.js';
import { listPacked } from '../../system/packed-listing.js';
import { syncFolder } from '../../system/sync.js';
import { Chain, chainsOf } from './chain.js';
import { findNotIn } from '../disk/compare.js';
import { listTree, removeTree } from '../disk/tree.js';
import { freeName } from '../execute/across-devices.js';
import { isTemporaryName, setAsideName, temporaryName } from '../disk/hidden-names.js';
import type { IdentityCheck } from '../verify/identities.js';
import type { SecondName } from '../journal/format.js';
import type { Run } from '../journal/parse.js';
import { foldersOf, hasSteps, joinPath, stepsOf, toPath, type Position, type StepStage } from '../plan/stage.js';

/** What a killed run left on the disk. */
export interface CrashState {
  readonly position: Position;
  /** Names that have to go, as their files were being moved at that instant and have two. */
  readonly surplus: Surplus[];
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
  const state: CrashState = { position: { stage: run.stage, done }, surplus: [], unknown: [] };
  if (!hasSteps(stage)) return state;
  const disk = new Disk(listPacked);
  if (stage.kind !== 'move') return readCopyState(run, stage, state, disk, options.identities);
  const noted = new Map(run.secondNames.map((name, order) => [name.step, { ...name, order }]));
  for (const chain of chainsOf(stage, disk, options.identities)) {
    const free = chain.freePlaces();
    const latest = chain
      .steps()
      .flatMap((step) => noted.get(step) ?? [])
      .sort((one, other) => other.order - one.order)[0];
    const doubled = free.length === 0 ? await findDoubled(run, chain, latest) : undefined;
    if (doubled) state.surplus.push(doubled.surplus);
    const canTell = free.length <= 1 || options.skips;
    const place = doubled?.place ?? (free.length === 1 ? free[0] : canTell ? chain.placeByIdentity(free) : undefined);
    if (place === undefined) throw cannotTell(chain.describeNames(free), options.hint);
    done.fill(1, chain.first, chain.first + place);
    for (const { step, path, verdict } of chain.judge(place)) {
      if (verdict === 'unknown' && done[step]) state.unknown.push(path);
      if (verdict !== 'misplaced' && verdict !== 'missing') continue;
      if (!options.skips)
        throw cannotTell(`${shown(path)} holds a file that should be under another name; put that back`, options.hint);
      (stage.skipped ??= new Set()).add(step);
    }
  }
  return state;
}

/** Gives each file one name again, and removes the copies that never got theirs. */
export async function cleanUp(run: Run, { surplus }: CrashState): Promise<void> {
  for (const { path, hidden, copy } of surplus) {
    try {
      if (copy !== undefined) syncFolder(splitPath(copy).dir);
      if (hidden === undefined) unlinkSync(forSystem(path));
      else await freeName(path, hidden);
    } catch (error) {
      throw withPath(path, error);
    }
  }
  for (const folder of foldersOf([run.stages[run.stage]!])) {
    const names = statIfExists(folder) === undefined ? [] : onPath(folder, () => readNames(folder));
    for (const name of names.filter((one) => isTemporaryName(one, run.header.id))) {
      await removeTree(joinPath(folder, name)).catch((error: unknown) => {
        throw withPath(joinPath(folder, name), error);
      });
    }
  }
}

/** A copy has its name if it is on record, and the name holds something while its hidden name no longer does. */
function readCopyState(
  run: Run,
  stage: StepStage,
  state: CrashState,
  disk: Disk,
  identities: IdentityCheck,
): CrashState {
  for (const [step, records] of stage.copies ?? []) {
    const { toFolder, toName } = stage.steps[step]!;
    const [folder, path] = [disk.folderAt(toFolder), toPath(stage.steps[step]!)];
    if (!folder.has(toName)) continue;
    const hidden = temporaryName(run.header.id, records.at(-1)!.tag, step);
    if (folder.has(hidden) && !areLinks(path, joinPath(toFolder, hidden))) continue;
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
): Promise<{ place: number; surplus: Surplus } | undefined> {
  const isLinked = (place: number): boolean => areLinks(chain.pathAt(place), chain.pathAt(place + 1));
  if (noted) {
    const place = noted.step - chain.first;
    const [source, copy] = noted.direction === 'forward' ? [place + 1, place] : [place, place + 1];
    if (noted.by === 'link' && isLinked(place)) return { place: copy, surplus: { path: chain.pathAt(copy) } };
    const { id } = run.header;
    const treeAt = (at: number): ReturnType<typeof listTree> => listTree(chain.pathAt(at), { runId: id });
    if (noted.by === 'copy' && (await findNotIn(await treeAt(source), await treeAt(copy))) === undefined) {
      // Format 1 has no record by which a source that was set aside could be found again.
      const tag = chain.stage.copies?.get(noted.step)?.at(-1)?.tag;
      const name = tag === undefined ? temporaryName(id, 'source', noted.step) : setAsideName(id, tag, noted.step);
      const path = chain.pathAt(source);
      return { place: source, surplus: { path, hidden: splitPath(path).dir + name, copy: chain.pathAt(copy) } };
    }
  }
  // A power cut can lose the note of a link, which is not synced.
  const linked = chain
    .steps()
    .map((_, place) => place)
    .filter(isLinked);
  return linked.length === 1 ? { place: linked[0]!, surplus: { path: chain.pathAt(linked[0]!) } } : undefined;
}

function areLinks(...paths: [Path, Path]): boolean {
  const [one, other] = paths.map((path) => lstatSync(forSystem(path), { bigint: true, throwIfNoEntry: false }));
  return (
    one !== undefined && other !== undefined && one.isFile() && one.nlink > 1n && identityOf(one) === identityOf(other)
  );
}

function cannotTell(finding: string, hint: string): NpathsError {
  return new NpathsError(`cannot tell how far the run got: ${finding}.\n  ${hint}`, { code: 'NPATHS_UNFINISHED' });
}
