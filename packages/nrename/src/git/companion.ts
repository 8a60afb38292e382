import type { Reporter } from '@npaths/core/cli/reporter.js';
import type { Run, RunDetails } from '@npaths/core/moves/journal/format.js';
import type { Recorder } from '@npaths/core/moves/journal/recorder.js';
import { opposite, type Direction, type Stage } from '@npaths/core/moves/plan/stage.js';
import { tracePaths } from '@npaths/core/moves/plan/trace.js';
import type { Batch } from '@npaths/core/moves/prepare.js';
import type { Companion } from '@npaths/core/moves/travel.js';
import type { Path } from '@npaths/core/paths/bytes.js';
import { causeOf, pathError } from '@npaths/core/paths/failure.js';
import type { Folder } from '@npaths/core/paths/folder.js';
import { lookAt } from '@npaths/core/paths/inspect.js';
import { pathOf } from '@npaths/core/paths/name.js';
import { getOrAdd } from '@npaths/core/system/collections.js';
import { applyIndexMoves, planIndexMoves, restoreMarks, type IndexMove } from './index-edit.js';

/** In the journal: this index is about to be at that end of the run or, without `pending`, it is. */
interface IndexNote {
  readonly workTree: Path;
  readonly at: Direction;
  readonly pending?: readonly IndexMove[];
}

export function attachGit(
  { moves, backups, stages }: Batch,
  reporter: Reporter,
): { details: RunDetails; companion: Companion } {
  const found = new Map<Folder, Path>();
  for (const { source } of [...moves, ...backups].filter((move) => !move.stays)) {
    getOrAdd(found, source.folder, () => workTreeOf(source.folder, pathOf(source)));
  }
  const workTrees = [...new Set(found.values())];
  const moved = tracePaths(workTrees, stages, 'forward').findIndex((path, index) => path !== workTrees[index]);
  if (moved !== -1) throw pathError(workTrees[moved]!, '--git cannot move a work tree together with what is in it');
  return { details: { git: workTrees }, companion: new GitCompanion(workTrees, stages, [], reporter) };
}

export function gitCompanionOf({ header, stages, notes }: Run, reporter: Reporter): Companion | undefined {
  return header.details.git && new GitCompanion(header.details.git, stages, notes as IndexNote[], reporter);
}

function workTreeOf(start: Folder, path: Path): Path {
  for (let folder: Folder | undefined = start; folder; folder = folder.parent) {
    if (lookAt(`${folder.prefix}.git`)) return folder.path;
  }
  throw pathError(path, 'is not in a git repository; go without --git');
}

/** An index cannot show whether a swap has been made in it, so each change is noted in the journal first. */
class GitCompanion implements Companion {
  private readonly states: Map<Path, IndexNote>;

  constructor(
    workTrees: readonly Path[],
    private readonly stages: readonly Stage[],
    notes: readonly IndexNote[],
    private readonly reporter: Reporter,
  ) {
    const initial = workTrees.map((workTree): IndexNote => ({ workTree, at: 'backward' }));
    this.states = new Map([...initial, ...notes].map((note) => [note.workTree, note]));
  }

  async check(direction: Direction): Promise<void> {
    for (const { workTree, at, pending } of this.states.values()) {
      if (at !== direction && !pending) await planIndexMoves(workTree, this.stages, direction);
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
      await restoreMarks(workTree, moves).catch((error: unknown) => this.reporter.note(causeOf(error)));
      record({ workTree, at: direction });
    }
  }
}
