import { readPaths, type Invocation } from '@npaths/kit/cli';
import { Disk, pathOf, plural, Problems, shown, type Path } from '@npaths/core/internal/paths';
import { distinctEntries, Selection } from '@npaths/kit/select';
import { prefetchStats, statsOf, Template } from '@npaths/kit/template';
import { groupByKey } from './by-key.js';
import { checkOptions } from './check-options.js';
import type { Options } from './cli.js';
import { printGroups } from './print.js';
import { keepsSize, type FileGroup, type Request } from './request.js';

export async function groupPaths(invocation: Invocation<Options>): Promise<void> {
  const { options, reporter } = invocation;
  const selection = new Selection(options, reporter);
  const scope = { ...selection.scope, hasCounter: true };
  const template = options.by === undefined ? undefined : new Template(options.by, scope, '--by');
  checkOptions(options, template, scope.note);
  const isKeyPath = template ? /^[/.]|\{(?:dir|path)\b/.test(template.source) : !options['by-content'];
  const commandLine =
    options.exec && new (await import('./exec/command-line.js')).CommandLine(options.exec, scope, isKeyPath);
  const showsKeys = commandLine?.usesKey ?? (options.format === 'json' || (options.print ?? 'paths') !== 'paths');

  const paths = await listPaths(invocation);
  const leftOut = new Problems();
  const found = await findGroups(paths, { ...invocation, disk: new Disk(), selection, template, showsKeys, leftOut });
  const kept = found.filter(({ members }) => keepsSize(members.length, options));
  if ('skip-size' in options) await prefetchStats(kept.flatMap(({ members }) => members));
  const groups = kept.map((group) => withoutSkipped(group, options)).filter(({ members }) => members.length > 0);

  reporter.clearProgress();
  if (commandLine) await (await import('./exec/run.js')).runForEach(groups, commandLine, leftOut, invocation);
  else printGroups(groups, invocation);
  leftOut.throwIfAny(commandLine ? 'the rest was done' : 'these files were left out');
}

/** An answer to "what is not backed up?" must say that -R skipped dot names. */
async function listPaths(invocation: Invocation<Options>): Promise<readonly Path[]> {
  const { options, operands, reporter } = invocation;
  const hidden = new Set<Path>();
  const onHidden = options.against && options.invert ? (path: Path): void => void hidden.add(path) : undefined;
  const paths = await readPaths(invocation, operands, { onHidden });
  const [first] = hidden;
  if (first) reporter.note(`did not check ${plural(hidden.size, 'dot name')}, such as ${shown(first)}; add --hidden`);
  return paths;
}

async function findGroups(paths: readonly Path[], request: Request): Promise<FileGroup[]> {
  const { options, template, selection, disk } = request;
  if (options.against) return (await import('./reference/against.js')).groupAgainst(paths, request);
  if (options['by-content']) return (await import('./by-content.js')).groupByContent(paths, request);
  if (template) return groupByKey(paths, template, request);
  const entries = await selection.choose(distinctEntries(paths, disk));
  if (options.each) return entries.map((entry) => ({ key: pathOf(entry), members: [entry] }));
  return [{ key: '', members: entries }];
}

function withoutSkipped(group: FileGroup, { skip = 0, 'skip-size': maxBytes }: Options): FileGroup {
  const { members } = group;
  let fittingCount = 0;
  if (maxBytes !== undefined) {
    let total = 0;
    const firstOver = members.findIndex((member, index) => (total += statsOf(member).size) > maxBytes && index > 0);
    fittingCount = firstOver === -1 ? members.length : firstOver;
  }
  const skipped = Math.max(skip, fittingCount);
  return skipped === 0 ? group : { ...group, members: members.slice(skipped) };
}
