import type { Invocation } from '@npaths/kit/cli';
import { pathRules, type Path } from '@npaths/core/internal/paths';
import { compileBatches, Selection, type Batcher } from '@npaths/kit/select';
import { Template } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { CommandLine } from '../exec/command-line.js';
import { checkOptions } from './check-options.js';

/** What the options come to. */
export interface Config {
  /** The operands, as paths. */
  readonly named: readonly Path[];
  readonly selection: Selection;
  /** That of `--by`. */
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
  /** Whether an empty answer would be read as "all is well". */
  readonly isCheck: boolean;
  /** Whether the result depends on the groups, and not only on which paths are in one. */
  readonly usesGroups: boolean;
  /** The first members of each group, which are left out. */
  readonly skip: Skip | undefined;
  /** Whether `--min`, `--max` and `--invert` keep a group of this size. */
  readonly keepsSize: (count: number) => boolean;
}

export interface Skip {
  readonly count: number;
  readonly bytes: number | undefined;
}

/** Checks the options, before any list is read. */
export async function resolveConfig({ options, operands, reporter }: Invocation<Options>): Promise<Config> {
  const { by, exec, against, min = 0, max = Infinity, skip: count = 0, 'skip-size': bytes } = options;
  const selection = new Selection(options, reporter);
  const scope = { ...selection.scope, hasCounter: true };
  const template = by === undefined ? undefined : new Template(by, scope, '--by');
  checkOptions(options, template, scope.note);
  const comparesBytes = options['by-content'] === true;
  const readsContent = comparesBytes || template?.readsContent === true;
  const isKeyPath = template ? /^[/.]|\{(?:dir|path)\b/.test(template.source) : !comparesBytes;
  const commandLine = exec && new (await import('../exec/command-line.js')).CommandLine(exec, scope, isKeyPath);
  const showsKeys = commandLine?.usesKey ?? (options.format === 'json' || (options.print ?? 'paths') !== 'paths');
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
    isCheck: comparesBytes || limitsSize || against !== undefined,
    usesGroups: showsKeys || limitsSize || skip !== undefined || exec !== undefined,
    skip,
    keepsSize: (size) => (size >= min && size <= max) !== invertsSize,
  };
}
