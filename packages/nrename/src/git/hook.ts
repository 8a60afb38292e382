import {
  causeOf,
  getOrAdd,
  opposite,
  pathError,
  pathOf,
  statIfExists,
  tracePaths,
  type Batch,
  type Direction,
  type Folder,
  type Hook,
  type Path,
  type Recorder,
  type Run,
  type RunDetails,
  type Stage,
  type Watcher,
} from '@npaths/core/internal';
import { applyIndexMoves, planIndexMoves, refuseRejectedNames, restoreMarks, type IndexMove } from './index-edit.js';

/** In the journal: this index is about to be at that end of the run or, without `pending`, it is. */
interface IndexNote {
  readonly workTree: Path;
  readonly at: Direction;
  readonly pending?: readonly IndexMove[];
}

export function attachGit({ moves, backups, stages }: Batch, watcher: Watcher): { details: RunDetails; hook: Hook } {
  const found = new Map<Folder, Path>();
  for (const { source } of [...moves, ...backups].filter((move) => !move.stays)) {
    getOrAdd(found, source.folder, () => workTreeOf(source.folder, pathOf(source)));
  }
  const workTrees = [...new Set(found.values())];
  const moved = tracePaths(workTrees, stages, 'forward').findIndex((path, index) => path !== workTrees[index]);
  if (moved !== -1) throw pathError(workTrees[moved]!, '--git cannot move a work tree together with what is in it');
  return { details: { git: workTrees }, hook: new GitHook(workTrees, stages, [], watcher) };
}

export function gitHookOf({ header, stages, notes }: Run, watcher: Watcher): Hook | undefined {
  return header.details.git && new GitHook(header.details.git, stages, notes as IndexNote[], watcher);
}

function workTreeOf(start: Folder, path: Path): Path {
  for (let folder: Folder | undefined = start; folder; folder = folder.parent) {
    if (statIfExists(`${folder.prefix}.git`)) return folder.path;
  }
  throw pathError(path, 'is not in a git repository; go without --git');
}

/** An index cannot show whether a swap has been made in it, so each change is noted in the journal first. */
class GitHook implements Hook {
  private readonly states: Map<Path, IndexNote>;

  constructor(
    workTrees: readonly Path[],
    private readonly stages: readonly Stage[],
    notes: readonly IndexNote[],
    private readonly watcher: Watcher,
  ) {
    const initial = workTrees.map((workTree): IndexNote => ({ workTree, at: 'backward' }));
    this.states = new Map([...initial, ...notes].map((note) => [note.workTree, note]));
  }

  async check(direction: Direction): Promise<void> {
    for (const { workTree, at, pending } of this.states.values()) {
      if (at !== direction && !pending)
        await refuseRejectedNames(workTree, await planIndexMoves(workTree, this.stages, direction));
    }
  }

  async follow(direction: Direction, recorder: Recorder): Promise<void> {
    const record = (note: IndexNote): void => {
      recorder.note(note);
      this.states.set(note.workTree, note);
    };
    for (const { workTree, at, pending } of [...this.states.values()]) {
      if (at === direction && !pending) continue;
      if (pending) await applyIndexMoves(workTree, pending);
      const moves = at === direction ? pending! : await planIndexMoves(workTree, this.stages, direction);
      if (at !== direction) {
        record({ workTree, at: direction, pending: moves });
        await applyIndexMoves(workTree, moves).catch((error: unknown) => {
          // git replaces its index in one step or not at all.
          record({ workTree, at: opposite(direction) });
          throw error;
        });
      }
      await restoreMarks(workTree, moves).catch((error: unknown) => this.watcher.fail(causeOf(error)));
      record({ workTree, at: direction });
    }
  }
}
