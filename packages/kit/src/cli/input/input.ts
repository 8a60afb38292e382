import { statSync } from 'node:fs';
import {
  asDir,
  checkPathLength,
  expandFolders,
  filterPaths,
  forEachExpanded,
  forSystem,
  ListParser,
  NpathsError,
  onPath,
  pathError,
  type Disk,
  type Path,
  type RecordTaker,
  type WalkOptions,
} from '@npaths/core/internal/paths';
import { distinctEntries, toEntries, withoutRepeatedPlaces } from '../../select/entries.js';
import {
  forEachBlock,
  forEachConcurrently,
  jobsFor,
  keepHeapSmall,
  MANY_FILES,
  sizeNurseryForPlan,
  STDIN,
} from '@npaths/core/internal/system';
import type { Entry } from '../../template/context.js';
import { hintForData, hintForLines, hintForOperands, namesNothing, sampleOf } from './list-hints.js';
import { checkMemory, checkMemorySoFar } from '../process/memory.js';
import { allOptions, type Command } from '../arguments/command.js';
import type { Invocation } from '../process/invocation.js';
import { isTerminal } from '../output/terminal.js';

const NOT_PATHS = 'stdin is read as a list of paths from this folder, and the first of them do not exist.';
const CONCURRENCY = { jobsFor, forEachConcurrently };

/** The operands or, with none, the list on stdin, after `-R`, `--exclude` and `--type`. */
export async function readPaths(
  invocation: Invocation,
  operands: readonly Path[] = invocation.operands,
  { takeRecords, ...walk }: Pick<WalkOptions, 'contentOnly' | 'onHidden'> & { takeRecords?: RecordTaker } = {},
): Promise<readonly Path[]> {
  const { options } = invocation;
  const taker = options.recursive || options.exclude || options.type ? undefined : takeRecords;
  const paths = readListed(invocation, operands, walk.contentOnly ?? false, taker);
  const kept = options.recursive
    ? await expandFolders(paths, { ...options, ...walk }, CONCURRENCY)
    : filterPaths(paths, options);
  // With a test, few of the paths may reach the plan.
  checkMemory(kept, makesPlan(invocation, walk) && !options.match && !options.where ? 'planned' : 'listed');
  return kept;
}

/** The same as entries, each place once. For a plan, whose checks then find the folders of a walk already listed. */
export async function readEntries(invocation: Invocation, operands: readonly Path[], disk: Disk): Promise<Entry[]> {
  const { options } = invocation;
  if (!options.recursive) return distinctEntries(await readPaths(invocation, operands), disk);
  const entries: Entry[] = [];
  let textLength = 0;
  await forEachExpanded(readListed(invocation, operands, false), { ...options, disk }, CONCURRENCY, (dir, name) => {
    textLength += dir.length + name.length;
    if (entries.length % MANY_FILES === MANY_FILES - 1) sizeNurseryForPlan(entries.length);
    if (dir === '') entries.push(...toEntries([name], disk));
    else entries.push({ dir, name, folder: disk.folderAt(dir) });
  });
  checkMemorySoFar(entries.length, textLength, options.match || options.where ? 'listed' : 'planned');
  return withoutRepeatedPlaces(entries, disk);
}

/** What is beneath a folder or a link to one, with dot names unless `options` say otherwise. */
export function walkFolder(folder: Path, options: WalkOptions = {}): Promise<Path[]> {
  if (!onPath(folder, () => statSync(forSystem(folder))).isDirectory()) throw pathError(folder, 'is not a folder');
  return expandFolders([asDir(folder)], { hidden: true, ...options }, CONCURRENCY);
}

export function usageError({ command }: Invocation, problem: string): NpathsError {
  const usage = command.usage.map((line, index) => `${index === 0 ? 'Usage:' : '      '} ${line}`);
  return new NpathsError([problem, ...usage, `See ${command.name} --help.`].join('\n'));
}

/** A command that moves files, reads their content or groups them keeps a record for each path. */
function makesPlan({ command, options }: Invocation, { contentOnly }: WalkOptions): boolean {
  return Boolean(contentOnly) || movesFiles(command) || 'by' in options || 'by-content' in options;
}

function movesFiles(command: Command): boolean {
  return allOptions(command).has('undo');
}

function readListed(
  invocation: Invocation,
  operands: readonly Path[],
  takesData: boolean,
  taker?: RecordTaker,
): readonly Path[] {
  for (const operand of operands) {
    checkPathLength(operand);
    // Most often an unset shell variable, which must not pass as "nothing to do".
    if (operand === '') throw new NpathsError("'': an empty operand is not a path");
  }
  invocation.reporter.hint ??= hintForOperands(operands);
  return operands.length > 0 ? operands : readStdinList(invocation, takesData, taker);
}

function readStdinList(invocation: Invocation, takesData: boolean, taker?: RecordTaker): Path[] {
  const { options, output, reporter } = invocation;
  if (isTerminal(STDIN)) throw usageError(invocation, 'no paths; give them as operands or pipe a list');
  const dataHint = (): string | undefined => (takesData ? hintForData(invocation) : undefined);
  reporter.explainRefusal = dataHint;
  const parser = new ListParser(options.null ?? false, taker);
  const isForMoves = movesFiles(invocation.command);
  let length = 0;
  onPath('stdin', () =>
    forEachBlock(STDIN, (bytes) => {
      parser.push(bytes);
      length += bytes.length;
      if (parser.pathCount > MANY_FILES && isForMoves) sizeNurseryForPlan(parser.pathCount);
      if (parser.pathCount > MANY_FILES && takesData) keepHeapSmall(parser.pathCount);
      checkMemorySoFar(parser.pathCount, length);
    }),
  );
  const { paths, delimiter } = parser.end();
  const sample = sampleOf(paths);
  reporter.explainRefusal = ({ code }) => {
    if (!namesNothing(sample)) return undefined;
    return dataHint() ?? (code === 'NPATHS_NOT_FOUND' && sample.length > 1 ? NOT_PATHS : undefined);
  };
  if (delimiter === '\0') output.followNul();
  else reporter.hint ??= hintForLines(paths);
  return paths;
}
