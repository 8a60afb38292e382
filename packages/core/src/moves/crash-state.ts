import { unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { Disk } from '../paths/disk.js';
import { NpathsError, onPath, shown } from '../paths/errors.js';
import { identityOf, lstatIfExists, readNames } from '../paths/inspect.js';
import { scrapName, scrapPrefix } from './disk/across-devices.js';
import { moveNoReplace } from './disk/no-replace.js';
import { areEqualTrees, removeTree } from './disk/tree.js';
import type { Run } from './journal/format.js';
import { foldersOf, joinPath, stepsOf, type Step } from './plan/stage.js';
import type { Position } from './executor.js';

/** What a killed run left on the disk. */
export interface CrashState {
  readonly position: Position;
  /** The second name of the file that was being moved at that instant. */
  readonly surplus?: Path;
}

/** The journal gives the stage, and the free name of each chain gives the rest. It refuses rather than guess. */
export function readCrashState(run: Run, journalPath: Path): CrashState {
  const steps = stepsOf(run.stages[run.stage]!);
  const done = new Uint8Array(steps.length);
  const disk = new Disk();
  let surplus: Path | undefined;
  for (let first = 0, end = 1; first < steps.length; first = end++) {
    while (steps[end]?.follows) end++;
    const chain = new Chain(steps, first, end);
    const free = chain.places().filter((place) => !disk.folderAt(chain.folderAt(place)).has(chain.nameAt(place)));
    const twin = free.length === 0 ? findSurplus(chain, run) : undefined;
    if (twin !== undefined) surplus = chain.pathAt(twin);
    const candidates = free.length > 0 ? free : twin === undefined ? findNewcomers(chain, run) : [twin];
    if (candidates.length !== 1) throw cannotTell(chain, free, journalPath);
    done.fill(1, first, first + candidates[0]!);
  }
  return { position: { stage: run.stage, done }, surplus };
}

/** Removes the second name and any unfinished or spent copies. `readCrashState` has found each file whole under a real name. */
export function tidy(run: Run, { surplus }: CrashState): void {
  const { id } = run.header;
  if (surplus !== undefined) {
    onPath(surplus, () =>
      lstatIfExists(surplus)?.isDirectory()
        ? moveNoReplace(surplus, scrapName(surplus, id))
        : unlinkSync(forSystem(surplus)),
    );
  }
  for (const folder of foldersOf([run.stages[run.stage]!])) {
    if (lstatIfExists(folder) === undefined) continue;
    onPath(folder, () => {
      for (const name of readNames(folder)) if (name.startsWith(scrapPrefix(id))) removeTree(joinPath(folder, name));
    });
  }
}

/** The names of a chain, from its free end. When `n` of its steps are done, place `n` is the free one. */
class Chain {
  constructor(
    private readonly steps: readonly Step[],
    readonly first: number,
    readonly end: number,
  ) {}

  places(): number[] {
    return Array.from({ length: this.end - this.first + 1 }, (_, place) => place);
  }

  folderAt(place: number): Path {
    return place === 0 ? this.steps[this.first]!.toFolder : this.steps[this.first + place - 1]!.fromFolder;
  }

  nameAt(place: number): Path {
    return place === 0 ? this.steps[this.first]!.toName : this.steps[this.first + place - 1]!.fromName;
  }

  pathAt(place: number): Path {
    return joinPath(this.folderAt(place), this.nameAt(place));
  }
}

/** The place that a link or a copy had filled when the run died, before it could remove the old name. */
function findSurplus(chain: Chain, { twin }: Run): number | undefined {
  const isLinked = (place: number): boolean => {
    const [one, other] = [place, place + 1].map((at) => lstatIfExists(chain.pathAt(at)));
    return (
      one !== undefined && other !== undefined && one.isFile() && one.nlink > 1 && identityOf(one) === identityOf(other)
    );
  };
  if (twin && twin.step >= chain.first && twin.step < chain.end) {
    const place = twin.step - chain.first;
    const isDoubled =
      twin.by === 'link' ? isLinked(place) : areEqualTrees(chain.pathAt(place), chain.pathAt(place + 1));
    if (isDoubled) return twin.direction === 'forward' ? place : place + 1;
  }
  // A power cut can lose the note of a link, which is not synced.
  const linked = chain.places().slice(0, -1).filter(isLinked);
  return linked.length === 1 ? linked[0] : undefined;
}

/** A file that is younger than the run has taken the free name, as when a program reopens its log. */
function findNewcomers(chain: Chain, { header, hasCopied }: Run): number[] {
  // Copies are young too.
  if (hasCopied) return [];
  return chain
    .places()
    .filter((place) => (lstatIfExists(chain.pathAt(place))?.birthtimeMs ?? 0) > Date.parse(header.date));
}

function cannotTell(chain: Chain, free: readonly number[], journalPath: Path): NpathsError {
  const list = (places: readonly number[]): string =>
    places
      .slice(0, 5)
      .map((place) => shown(chain.pathAt(place)))
      .join(', ') + (places.length > 5 ? ', ...' : '');
  const finding =
    free.length === 0
      ? `one of ${list(chain.places())} should be free, but each already exists; move away the one that is new`
      : `only one of ${list(free)} should be missing; put back what was removed (an empty file will do)`;
  return new NpathsError(
    `cannot tell how far the run got: ${finding}.\n  To leave all files as they are and forget the run, delete ${shown(journalPath)}`,
  );
}
