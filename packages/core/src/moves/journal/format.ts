import type { Path } from '../../paths/bytes.js';
import {
  foldersOf,
  hasSteps,
  stepsOf,
  type CopyRecord,
  type Direction,
  type FolderChange,
  type Identity,
  type RelinkStage,
  type Stage,
  type Step,
} from '../plan/stage.js';

/** CONTRIBUTING.md describes the format. Every version that was ever released must stay readable. */
export const FORMAT_VERSION = 4;

const ITEMS_PER_LINE = 2048;

export interface Header {
  readonly format: number;
  readonly id: string;
  readonly date: string;
  readonly cwd: Path;
  readonly finalCwd: Path;
  /** Quoted for people, and cut short if long. */
  readonly command: string;
  readonly moves: number;
  readonly steps: number;
  readonly details: RunDetails;
}

export interface RunDetails {
  /** The git work trees whose index follows the run. */
  readonly git?: readonly Path[];
  /** What nprefix-random put before each name: so many characters, then the separator. */
  readonly prefix?: { readonly length: number; readonly separator: string };
}

/** A folder, and what tells it from another that is at its path later. */
export interface KnownFolder {
  readonly path: Path;
  /** Of its filesystem. */
  readonly type: number | string;
  /** In nanoseconds. */
  readonly birth?: string;
}

export interface KnownVolumes {
  /** Mount points. */
  readonly volumes: readonly KnownFolder[];
  /** Folders that were there before the run, and beneath which files arrive. */
  readonly targets: readonly KnownFolder[];
}

/** A step that is about to give its file a second name. */
export interface SecondName {
  readonly step: number;
  readonly by: 'link' | 'copy';
  readonly direction: Direction;
}

export type ResultVisitor = (from: Path, to: Path, isBackup: boolean) => void;

type Flat = (Path | number)[];

/** Any line but the header. Lines hold flat arrays, which are several times faster than objects. */
export interface Line {
  readonly folders?: Path[];
  readonly sourceFolders?: Path[];
  readonly places?: KnownVolumes;
  readonly in?: number;
  readonly move?: Flat;
  readonly copy?: Flat;
  readonly link?: Flat;
  readonly files?: Identity[];
  readonly make?: FolderChange[];
  readonly remove?: FolderChange[];
  readonly relink?: RelinkStage['links'];
  readonly results?: Flat;
  readonly spellings?: Path[];
  readonly stage?: number;
  readonly twin?: SecondName;
  readonly copied?: { in: number; direction: Direction; tag: string; time: number; files: Flat };
  readonly skip?: number[];
  readonly note?: unknown;
}

/** Writes what must be on record before the first move. */
export function writePlan(
  { header, places, stages }: { header: Header; places: KnownVolumes; stages: readonly Stage[] },
  forEachResult: (visit: ResultVisitor) => void,
  write: (line: string) => void,
): void {
  const changed = foldersOf(stages);
  const copied = stages.flatMap((stage) => (stage.kind === 'move' ? [] : stepsOf(stage)));
  const sourceFolders = [...new Set(copied.map((step) => step.fromFolder))].filter((folder) => !changed.has(folder));
  const folders = new Map([...changed, ...sourceFolders].map((folder, index) => [folder, index]));
  write(toLine(header) + toLine({ folders: [...changed] }));
  if (sourceFolders.length > 0) write(toLine({ sourceFolders }));
  write(toLine({ places }));
  for (const [index, stage] of stages.entries()) {
    if (!hasSteps(stage))
      write(toLine({ in: index, [stage.kind]: stage.kind === 'relink' ? stage.links : stage.folders }));
    for (let first = 0; hasSteps(stage) && first < stage.steps.length; first += ITEMS_PER_LINE) {
      const steps = flatten(stage.steps.slice(first, first + ITEMS_PER_LINE), folders);
      write(toLine({ in: index, [stage.kind]: steps, files: stage.identities?.slice(first, first + ITEMS_PER_LINE) }));
    }
  }
  const results: Flat = [];
  forEachResult((from, to, isBackup) => {
    if (results.push(from, to, isBackup ? 1 : 0) === 3 * ITEMS_PER_LINE) write(toLine({ results: results.splice(0) }));
  });
  if (results.length > 0) write(toLine({ results }));
}

/** The records are of one round of copies, so they have one direction, tag and time. */
export function copiedLine(stage: number, records: ReadonlyMap<number, CopyRecord>): Line {
  const [{ direction, tag, time }] = records.values() as unknown as [CopyRecord];
  const files = [...records].flatMap(([step, copy]) => [step, copy.identity, copy.mtime, copy.mode, copy.sourceMode]);
  return { copied: { in: stage, direction, tag, time, files } };
}

export function skipLine(stages: readonly Stage[]): Line {
  const pairs = stages.flatMap((stage, index) =>
    hasSteps(stage) ? [...(stage.skipped ?? [])].map((step) => [index, step]) : [],
  );
  return { skip: pairs.flat() };
}

export function toLine(record: Header | Line): string {
  return `${JSON.stringify(record)}\n`;
}

function flatten(steps: readonly Step[], folders: ReadonlyMap<Path, number>): Flat {
  const flat: Flat = [];
  for (const { fromFolder, fromName, toFolder, toName, follows } of steps) {
    flat.push(folders.get(fromFolder)!, fromName, folders.get(toFolder)!, toName, follows ? 1 : 0);
  }
  return flat;
}
