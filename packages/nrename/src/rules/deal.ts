import {
  byPlace,
  getOrAdd,
  once,
  pathError,
  pathOf,
  withParents,
  type Disk,
  type Folder,
  type Move,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { folderAbove, levelsBelow } from '../tree.js';

/** What the folders of `--batch` hold from an earlier run. */
export class Deal {
  /** How far the folder of a batch is above the folder of a file. Below zero if `{batch}` names no folder. */
  private readonly depth: number;
  private readonly listed = once(() => byPlace(this.entries));
  private readonly held = new Map<Folder, Entry[]>();

  constructor(
    private readonly entries: readonly Entry[],
    private readonly options: Options,
    private readonly disk: Disk,
  ) {
    this.depth = levelsBelow(/\{batch\b/, options) ?? -1;
  }

  /** The files that count towards the batch whose file would go to `folder`. A copy is dealt out anew, and then checked. */
  heldIn(folder: Folder): readonly Entry[] {
    return this.options.copy || this.options.link || this.depth < 0
      ? []
      : this.filesIn(folderAbove(folder, this.depth));
  }

  /** Refuses a deal that could overfill a folder, or put a file or a key in two shares. */
  check(moves: readonly Move[]): void {
    if (this.depth < 0) return;
    const { options } = this;
    const batches = new Set(
      [...new Set(moves.map(({ folder }) => folder))].map((folder) => folderAbove(folder, this.depth)),
    );
    if (![...batches].some(({ state }) => state === 'present')) return;
    const hasShares = options.batch!.includes('%');
    const isPlaced = ({ folder }: Entry): boolean => withParents(folder).some((above) => batches.has(above));
    const placed = hasShares ? this.entries.find(isPlaced) : undefined;
    if (placed && !this.entries.every(isPlaced))
      throw pathError(pathOf(placed), 'is in a share already, and would be dealt out again; --exclude the shares');

    if (!options.copy && !options.link && !(hasShares && options['batch-by'] !== undefined)) return;
    const repeats = options['on-conflict'] !== 'number' || options['skip-identical'];
    const targets = byPlace(repeats ? moves : []);
    const stranger = [...batches]
      .flatMap((batch) => this.filesIn(batch))
      .find(({ folder, name }) => !targets.get(folder, name));
    if (stranger === undefined) return;
    throw pathError(
      pathOf(stranger),
      'is from another deal, so this one could overfill a batch or put a file in two; deal into folders that are empty',
    );
  }

  /** All the files beneath it that are not listed. */
  private filesIn(batch: Folder): Entry[] {
    return getOrAdd(this.held, batch, () =>
      batch.names().flatMap((name) => {
        if (name.startsWith('.') || this.listed().get(batch, name)) return [];
        return batch.hasSubfolder(name)
          ? this.filesIn(this.disk.step(batch, name))
          : { dir: batch.prefix, folder: batch, name };
      }),
    );
  }
}
