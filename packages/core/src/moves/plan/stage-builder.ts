import type { Place } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import type { Path } from '../../paths/bytes.js';
import { shown, type Problems } from '../../paths/errors.js';
import { pathOf } from '../../paths/name.js';
import { folderMovedBy, type Move } from './move.js';
import { joinPath, type Stage, type Step } from './stage.js';

/** Turns moves into steps, following the folders as they move, and starts a stage wherever `StepStage` demands. */
export class StageBuilder {
  readonly stages: Stage[] = [];
  private steps: Step[] = [];
  private sources: Place[] = [];
  private readonly parkedNames = new Map<Move, Path>();
  private readonly relocated = new Map<Folder, Place>();
  /** The folders that this stage's paths run through. Those in which names change have their path. */
  private readonly used = new Map<Folder, Path>();
  private readonly devices = new Set<bigint | undefined>();
  private readonly movedInStage = new Set<Folder>();

  constructor(
    private readonly parkingPrefix: string,
    private readonly problems: Problems,
  ) {}

  /** Frees a name by moving its file to a hidden one in the same folder. */
  park(move: Move): void {
    const name = `${this.parkingPrefix}${this.parkedNames.size}`;
    this.addStep(move, move.source.name, { folder: move.source.folder, name }, false);
    this.parkedNames.set(move, name);
  }

  add(move: Move, follows: boolean): void {
    const parkedName = this.parkedNames.size > 0 ? this.parkedNames.get(move) : undefined;
    this.addStep(move, parkedName ?? move.source.name, move, follows);
  }

  make(folders: readonly Folder[]): void {
    this.endStage();
    this.stages.push({ kind: 'make', folders: folders.map((folder) => ({ path: this.pathOf(folder) })) });
  }

  copy(moves: readonly Move[], kind: 'copy' | 'link'): void {
    this.endStage();
    const steps = moves.map(({ source, folder, name }) => ({
      fromFolder: this.pathOf(source.folder),
      fromName: source.name,
      toFolder: this.pathOf(folder),
      toName: name,
      follows: false,
    }));
    if (steps.length > 0) this.stages.push({ kind, steps, folders: new Set(steps.map(({ toFolder }) => toFolder)) });
  }

  endStage(): void {
    if (this.steps.length > 0)
      this.stages.push({
        kind: 'move',
        steps: this.steps,
        sources: this.sources,
        folders: new Set([...this.used.values()].filter(Boolean)),
        isOnOneDevice: this.devices.size === 1 && !this.devices.has(undefined),
      });
    this.steps = [];
    this.sources = [];
    this.used.clear();
    this.devices.clear();
    this.movedInStage.clear();
  }

  pathOf(folder: Folder): Path {
    if (this.relocated.size === 0) return folder.path;
    const lineage = this.lineage(folder);
    const top = lineage.at(-1);
    const root = top === undefined ? folder : (this.relocated.get(top)?.folder ?? top.parent!);
    return lineage.reduceRight(
      (path, above) => joinPath(path, this.relocated.get(above)?.name ?? above.name),
      root.path,
    );
  }

  private addStep(move: Move, fromName: Path, target: Place, follows: boolean): void {
    const moved = folderMovedBy(move);
    const { folder } = move.source;
    if (moved && this.lineage(target.folder).includes(moved)) {
      return this.problems.add(pathOf(move.source), `cannot be moved into itself, to ${shown(pathOf(move))}`);
    }
    if ((moved && this.used.has(moved)) || this.isBeneathMoved(folder) || this.isBeneathMoved(target.folder))
      this.endStage();
    this.steps.push({
      fromFolder: this.use(folder),
      fromName,
      toFolder: this.use(target.folder),
      toName: target.name,
      follows: follows && this.steps.length > 0,
    });
    this.sources.push(move.source);
    if (moved === undefined) return;
    this.relocated.set(moved, target);
    this.movedInStage.add(moved);
  }

  private isBeneathMoved(folder: Folder): boolean {
    if (this.movedInStage.size === 0 || this.used.has(folder)) return false;
    return this.lineage(folder).some((above) => this.movedInStage.has(above));
  }

  private use(folder: Folder): Path {
    const known = this.used.get(folder);
    if (known) return known;
    const path = this.pathOf(folder);
    for (const above of this.lineage(folder)) if (!this.used.has(above)) this.used.set(above, '');
    this.used.set(folder, path);
    this.devices.add(folder.device());
    return path;
  }

  /** The folder and those above it at this point of the run, without the root. */
  private lineage(folder: Folder): Folder[] {
    const folders: Folder[] = [];
    for (let at = folder; at.parent !== undefined; at = this.relocated.get(at)?.folder ?? at.parent) folders.push(at);
    return folders;
  }
}
