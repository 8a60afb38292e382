import { Disk, groupBy, pathOf, Problems } from '@npaths/core/internal';
import { EXIT, readList, type ExitStatus, type Invocation } from '@npaths/kit/cli';
import { withoutAppleDoubles } from '@npaths/kit/companions';
import { refuseUnlessByName, type ListedPaths } from '@npaths/kit/select';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { withoutFalseCopies } from '../files/false-copies.js';
import { refuseIfNone, refusePassedOver } from '../files/folders.js';
import { groupByKey } from '../grouping/by-key.js';
import { withoutKept } from '../grouping/keep.js';
import { withoutSkipped } from '../grouping/skip.js';
import { resolveConfig, type FileGroup, type Request } from './config.js';
import { printGroups } from './print.js';

export async function groupPaths(invocation: Invocation<Options>): Promise<ExitStatus> {
  const config = await resolveConfig(invocation);
  const request: Request = { ...invocation, ...config, disk: new Disk(), leftOut: new Problems() };
  const { options, template, selection, disk, comparesBytes, skip, keep, commandLine, keepsSize, reporter, leftOut } =
    request;

  const list = await readList(request, {
    use: template || comparesBytes || skip ? 'groups' : 'names',
    hidden: options.against && options.invert,
  });
  if (request.isCheck) refusePassedOver(list.paths, request);
  const found = await findGroups(list, request);
  const kept = found.filter(({ members }) => keepsSize(members.length));
  const context = { hasKeys: template !== undefined, scope: selection.scope, disk, explain: options.verbose ?? false };
  const rest = await (keep ? withoutKept(kept, keep, context) : withoutSkipped(kept, request));
  const groups = rest.filter(({ members }) => members.length > 0);

  reporter.clearProgress();
  if (commandLine) await (await import('../exec/run.js')).runForEach(groups, commandLine, request);
  else printGroups(groups, request);
  leftOut.throwIfAny(commandLine ? 'the rest was done' : 'these files were left out');
  return options.check && groups.length > 0 ? EXIT.found : EXIT.done;
}

async function findGroups(list: ListedPaths, request: Request): Promise<FileGroup[]> {
  const { options, template, batcher, disk } = request;
  if (options.against) return (await import('../reference/against.js')).groupAgainst(list, request);
  if (request.comparesBytes) return (await import('../grouping/by-content.js')).groupByContent(list, request);
  const listed = list.distinctEntries(disk);
  const chosen = await choose(listed, request);
  const entries = request.countsCopies ? withoutFalseCopies(chosen, request) : chosen;
  refuseIfNone(entries, request);
  if (batcher) return batcher(entries);
  if (options.each) return entries.map((entry) => ({ key: pathOf(entry), members: [entry] }));
  const groups = template ? await groupByKey(entries, template, request) : [{ key: '', members: entries }];
  const areIdentical = ['hash', 'md5', 'sha1'].some((digest) => template?.uses(digest));
  if (request.skip && options.sort === undefined && !areIdentical) {
    const groupOf = new Map(groups.flatMap((group) => group.members.map((entry) => [entry, group])));
    const asListed = groupBy(
      listed.filter((entry) => groupOf.has(entry)),
      (entry) => groupOf.get(entry),
    );
    refuseUnlessByName(listed, [...asListed.values()], options.skip ? '--skip' : '--skip-size');
  }
  return groups;
}

/** Where the order does not change the result, any list is sorted. */
function choose(listed: Entry[], request: Request): Promise<Entry[]> {
  const { options, named, selection, template, batcher, commandLine, skip } = request;
  // A ._ file is no picture for a command to convert, and no member that a group could have.
  const files = !batcher && (template || commandLine) ? withoutAppleDoubles(listed, selection.scope.match) : listed;
  const counts = template?.uses('n') || commandLine?.uses('n');
  const usesOrder = !skip && !request.keep && (batcher || counts || (commandLine && !options.each));
  return usesOrder ? selection.chooseInGivenOrder(files, named.length === 0) : selection.choose(files);
}
