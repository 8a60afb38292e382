import { statSync } from 'node:fs';
import {
  asDir,
  checkMemory,
  checkMemorySoFar,
  checkPathLength,
  expandWildcards,
  filterPaths,
  forEachBlock,
  forEachExpanded,
  forSystem,
  isMissing,
  keepHeapSmall,
  ListParser,
  MANY_FILES,
  NpathsError,
  onPath,
  pathError,
  pathRules,
  platform,
  STDIN,
  type Path,
  type RecordTaker,
  type WalkOptions,
} from '@npaths/core/internal';
import { ListedPaths } from '../../select/listed-paths.js';
import type { Entry } from '../../template/context.js';
import { isTerminal } from '../output/terminal.js';
import type { Invocation } from '../process/invocation.js';

const SAMPLED_PATHS = 5;
const QUOTED_GLOB = 'Leave a glob unquoted for the shell to expand, or use -R . --match REGEX.';

/** What to read, and what for. */
export interface ListRequest extends Pick<WalkOptions, 'hidden' | 'dirs'> {
  /**
   * `names` keeps only the paths in memory, and the others also a record for each. For `content`, `-R` leaves out
   * folders and links to them.
   */
  readonly use: 'names' | 'groups' | 'content' | 'moves';
  /** If not all of the command's operands are paths. */
  readonly operands?: readonly Path[];
  readonly takeRecords?: RecordTaker;
}

/** The operands or, with none, the list on stdin, after `-R`, `--exclude` and `--type`. */
export async function readList(invocation: Invocation, request: ListRequest): Promise<ListedPaths> {
  const { options } = invocation;
  const { use, operands = invocation.operands, hidden, dirs } = request;
  const listed = operands.length > 0 ? readOperands(invocation, operands) : readStdinList(invocation, request);
  tuneHeap(listed.length, use);
  const list = options.recursive
    ? await walk(
        listed,
        {
          ...options,
          hidden: hidden || options.hidden,
          dirs: dirs || options.dirs,
          contentOnly: use === 'content',
        },
        use,
      )
    : new ListedPaths(filterPaths(listed, options));
  // A test such as --match may drop most paths, so memory for a plan is not asked for yet.
  checkMemory(list.paths, use === 'names' || options.match || options.where || options.grep ? 'listed' : 'planned');
  return list;
}

/** What is beneath a folder or a link to one, with dot names unless `options` say otherwise. */
export function listFolder(folder: Path, options: WalkOptions = {}): Promise<ListedPaths> {
  if (!onPath(folder, () => statSync(forSystem(folder))).isDirectory()) throw pathError(folder, 'is not a folder');
  return walk([asDir(folder)], { hidden: true, ...options }, 'names');
}

/** The operand `-` is the data on stdin. In a list, and as `./-`, it is a file like any other. */
export function isStdinOperand({ operands }: Invocation, { dir, name }: Entry): boolean {
  return dir === '' && name === '-' && operands.includes('-');
}

export function usageError({ command }: Invocation, problem: string): NpathsError {
  const usage = command.usage.map((line, index) => `${index === 0 ? 'Usage:' : '      '} ${line}`);
  return new NpathsError([problem, ...usage, `See ${command.name} --help.`].join('\n'));
}

function readOperands(invocation: Invocation, operands: readonly string[]): readonly Path[] {
  for (const operand of operands) {
    checkPathLength(operand);
    // Most often an unset shell variable, which must not pass as "nothing to do".
    if (operand === '') throw new NpathsError("'': an empty operand is not a path");
  }
  const paths = fromNative(invocation, operands);
  if (!platform.hasPosixShell) return paths.flatMap((path) => expandWildcards(path, invocation.options.hidden));
  const glob = paths.find((path) => /[*?]/.test(path) && isMissing(path));
  if (glob !== undefined)
    throw pathError(glob, `does not exist: a glob that was quoted, or that matched nothing\n  ${QUOTED_GLOB}`, {
      code: 'NPATHS_NOT_FOUND',
    });
  return paths;
}

function fromNative({ output }: Invocation, typed: readonly string[]): readonly Path[] {
  if (pathRules.separator === '/') return typed;
  if (typed.some((path) => path.includes('/')) && !typed.some((path) => path.includes('\\'))) output.followSlashes();
  return typed.map(pathRules.fromNative);
}

async function walk(tops: readonly Path[], options: WalkOptions, use: ListRequest['use']): Promise<ListedPaths> {
  const paths: Path[] = [];
  const foundIn: (Path | undefined)[] = [];
  await forEachExpanded(tops, options, (dir, name, top) => {
    foundIn.push(top);
    if (paths.push(dir + name) % MANY_FILES === 0) tuneHeap(paths.length, use);
  });
  return new ListedPaths(paths, foundIn, filterPaths(tops, { ...options, type: undefined }));
}

function tuneHeap(pathCount: number, use: ListRequest['use']): void {
  if (use === 'content' && pathCount >= MANY_FILES) keepHeapSmall(pathCount);
}

function readStdinList(invocation: Invocation, { use, takeRecords }: ListRequest): readonly Path[] {
  const { options, output, reporter } = invocation;
  if (isTerminal(STDIN)) throw usageError(invocation, 'no paths; give them as operands or pipe a list');
  let first: readonly Path[] = [];
  // If the first lines are no existing paths, the user may have piped in data instead of a list.
  if (use === 'content')
    reporter.explainRefusal = () =>
      first.every(isMissing) ? 'stdin is read as a list of paths. For the data itself, give - as the path.' : undefined;
  const needsPaths = options.recursive || options.exclude || options.type || pathRules.separator !== '/';
  const parser = new ListParser(options.null ?? false, needsPaths ? undefined : takeRecords);
  let length = 0;
  onPath('stdin', () =>
    forEachBlock(STDIN, (bytes) => {
      parser.push(bytes);
      length += bytes.length;
      tuneHeap(parser.pathCount, use);
      checkMemorySoFar(parser.pathCount, length);
    }),
  );
  const { paths, delimiter } = parser.end();
  first = paths.slice(0, SAMPLED_PATHS);
  if (paths.length === 0) reporter.explainRefusal = undefined;
  if (delimiter === '\0') output.followNul();
  return fromNative(invocation, paths);
}
