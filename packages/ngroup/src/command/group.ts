import { readList, type Invocation } from '@npaths/kit/cli';
import { Disk, pathOf, plural, Problems, shown, type Path } from '@npaths/core/internal/paths';
import type { PathList } from '@npaths/kit/select';
import type { Options } from '../cli.js';
import { noteUnchecked } from '../files/folders.js';
import { noteAppleDoubles, withoutFalseCopies } from '../files/false-copies.js';
import { groupByKey } from '../grouping/by-key.js';
import { withoutSkipped } from '../grouping/skip.js';
import { resolveConfig } from './config.js';
import { printGroups } from './print.js';
import type { FileGroup, Request } from './request.js';

export async function groupPaths(invocation: Invocation<Options>): Promise<void> {
  const config = await resolveConfig(invocation);
  const request: Request = { ...invocation, ...config, disk: new Disk(), leftOut: new Problems() };
  const { commandLine, keepsSize, reporter, leftOut } = request;

  const found = await findGroups(await listPaths(request), request);
  const kept = found.filter(({ members }) => keepsSize(members.length));
  const groups = (await withoutSkipped(kept, request)).filter(({ members }) => members.length > 0);

  reporter.clearProgress();
  if (commandLine) await (await import('../exec/run.js')).runForEach(groups, commandLine, request);
  else printGroups(groups, request);
  leftOut.throwIfAny(commandLine ? 'the rest was done' : 'these files were left out');
}

/** An answer to "what is not backed up?" must say that -R skipped dot names. */
async function listPaths(request: Request): Promise<PathList> {
  const { options, reporter, template, comparesBytes, skip } = request;
  const hidden = new Set<Path>();
  const onHidden = options.against && options.invert ? (path: Path): void => void hidden.add(path) : undefined;
  const list = await readList(request, { use: template || comparesBytes || skip ? 'groups' : 'names', onHidden });
  const [first] = hidden;
  if (first) reporter.note(`did not check ${plural(hidden.size, 'dot name')}, such as ${shown(first)}; add --hidden`);
  return list;
}

async function findGroups(list: PathList, request: Request): Promise<FileGroup[]> {
  const { options, template, batcher, selection, disk } = request;
  if (options.against) return (await import('../reference/against.js')).groupAgainst(list, request);
  if (request.comparesBytes) return (await import('../grouping/by-content.js')).groupByContent(list, request);
  const listed = await selection.choose(list.distinctEntries(disk));
  const entries =
    request.readsContent || request.isCheck || request.skip ? withoutFalseCopies(listed, request) : listed;
  if (request.isCheck) noteUnchecked(entries, request);
  if (template || batcher || request.commandLine) noteAppleDoubles(entries, request);
  if (template) return groupByKey(entries, template, request);
  if (batcher) return batcher(entries);
  if (options.each) return entries.map((entry) => ({ key: pathOf(entry), members: [entry] }));
  return [{ key: '', members: entries }];
}
