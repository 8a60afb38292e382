import {
  extensionStart,
  leadsToFolder,
  NpathsError,
  pathRules,
  shown,
  splitPath,
  type Disk,
  type Path,
  type Problems,
} from '@npaths/core/internal';
import type { Invocation } from '@npaths/kit/cli';
import { compileBatches, Selection, type Batcher, type Group } from '@npaths/kit/select';
import { Template } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { CommandLine } from '../exec/command-line.js';
import { parseKeepRules, type KeepRules } from '../grouping/keep.js';

/** The options, checked and compiled. */
export interface Config {
  /** The operands, as paths. */
  readonly named: readonly Path[];
  readonly selection: Selection;
  /** The template of `--by`. */
  readonly template: Template | undefined;
  readonly batcher: Batcher | undefined;
  readonly commandLine: CommandLine | undefined;
  readonly comparesBytes: boolean;
  /** By `--by-content`, or by a key such as `{hash}`. */
  readonly readsContent: boolean;
  /** Whether folders are compared by their keys, as files are. */
  readonly takesFolders: boolean;
  /** Whether keys are printed or passed to a command. If not, no file is hashed for one. */
  readonly showsKeys: boolean;
  /** Whether a key is made of a path. */
  readonly isKeyPath: boolean;
  /** Whether files stand in for each other, so that a copy in the trash must not count. */
  readonly countsCopies: boolean;
  /** Whether an empty answer is read as "all is well". */
  readonly isCheck: boolean;
  /** Whether the result depends on the groups, and not only on which paths are in one. */
  readonly usesGroups: boolean;
  /** The first members of each group, which are left out. */
  readonly skip: Skip | undefined;
  readonly keep: KeepRules | undefined;
  /** Whether `--min`, `--max` and `--invert` keep a group of this size. */
  readonly keepsSize: (count: number) => boolean;
}

export interface Skip {
  readonly count: number;
  readonly bytes: number | undefined;
}

/** Checks the options, before any list is read. */
export async function resolveConfig({ options, operands, words, reporter }: Invocation<Options>): Promise<Config> {
  const { by, exec, against, min = 0, max = Infinity, skip: count = 0, 'skip-size': bytes } = options;
  const selection = new Selection(options, reporter);
  const scope = { ...selection.scope, hasCounter: true };
  const template = by === undefined ? undefined : new Template(by, scope, '--by');
  checkOptions(options, template);
  refuseGlobAsReference(words, operands, against);
  const comparesBytes = options['by-content'] === true;
  const readsContent = comparesBytes || template?.readsContent === true;
  const isKeyPath = template ? /^[/.]|\{(?:dir|path)\b/.test(template.source) : !comparesBytes;
  const commandLine = exec && new (await import('../exec/command-line.js')).CommandLine(exec, scope, isKeyPath);
  const showsKeys = commandLine?.uses('key') ?? (options.format === 'json' || (options.print ?? 'paths') !== 'paths');
  const skip = count > 0 || bytes !== undefined ? { count, bytes } : undefined;
  const limitsSize = min > 0 || max < Infinity;
  // With --against, --invert is about matches.
  const invertsSize = options.invert === true && !against;
  return {
    named: operands.map(pathRules.fromNative),
    selection,
    template,
    batcher: compileBatches(options, selection.scope),
    commandLine,
    comparesBytes,
    readsContent,
    takesFolders: !readsContent && Boolean(options.dirs || options.type?.includes('d')),
    showsKeys,
    isKeyPath,
    countsCopies: readsContent || limitsSize || skip !== undefined || options.keep !== undefined,
    isCheck: Boolean(options.check || (against && options.invert)),
    usesGroups: showsKeys || limitsSize || skip !== undefined || exec !== undefined,
    skip,
    keep: options.keep === undefined ? undefined : parseKeepRules(options.keep),
    keepsSize: (size) => (size >= min && size <= max) !== invertsSize,
  };
}

/** The combinations that the declaration in cli.ts cannot express. */
function checkOptions(options: Options, template: Template | undefined): void {
  const { min = 0, max = Infinity, against } = options;
  if (min > max) throw new NpathsError('--min is larger than --max');
  if (options.each && !against && (template || options['by-content'])) {
    throw new NpathsError(
      `--each and --${template ? 'by' : 'by-content'} cannot be used together; pipe one ngroup into ngroup --each`,
    );
  }
  if (against && (template?.uses('n') || template?.uses('total')))
    throw new NpathsError('--against needs a key that the files of the reference have too, so not {n} or {total}');
}

/** What each way of grouping is given. */
export interface Request extends Invocation<Options>, Config {
  readonly disk: Disk;
  /** The files that could not be read, which are reported after the results. */
  readonly leftOut: Problems;
}

export interface FileGroup extends Group {
  /** If the members have the same bytes: how many could be deleted without loss, and the size of one. */
  readonly copies?: { readonly count: number; readonly size: number };
}

/** `--against *.jpg` makes the first picture the reference, and the others listed files. */
function refuseGlobAsReference(words: readonly string[], operands: readonly Path[], roots: readonly Path[] = []): void {
  for (const root of roots) {
    const at = words.findIndex((word, index) => word === root && words[index - 1] === '--against');
    const next = words[at + 1];
    if (at === -1 || next === undefined || next.startsWith('-') || operands.includes(root)) continue;
    const [one, other] = [splitPath(root), splitPath(next)];
    const [extension, otherExtension] = [one, other].map(({ name }) => name.slice(extensionStart(name)));
    const areAlike = extension === otherExtension || (one.dir !== '' && one.dir === other.dir);
    if (next === operands[0] && (operands.length === 1 || leadsToFolder(root) || leadsToFolder(next) || !areAlike))
      continue;
    throw new NpathsError(
      `--against takes one path, so ${shown(next)} would be a listed file, and no part of the reference\n` +
        '  Give --against a folder, or repeat it for each path. If that is meant, put --against last.',
    );
  }
}
