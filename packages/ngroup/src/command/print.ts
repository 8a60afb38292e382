import { notAnOption, pathOf, plural, withCommas } from '@npaths/core/internal';
import { formatBytes } from '@npaths/kit/numbers';
import type { FileGroup, Request } from './config.js';

export function printGroups(groups: readonly FileGroup[], request: Request): void {
  const { options, output, reporter, template, batcher, comparesBytes } = request;
  const { print: what = 'paths' } = options;
  const wordsOf = ({ key, members }: FileGroup): string[] => (what === 'paths' ? members.map(pathOf) : [key]);
  const isGrouped = template !== undefined || batcher !== undefined || comparesBytes;
  const setsApart = output.isTerminal && output.format === 'lines' && what === 'paths' && isGrouped && !options.against;
  for (const group of groups) for (const word of wordsOf(group)) output.check(word);
  for (const group of groups) {
    if (setsApart && group !== groups[0]) output.add('\n');
    if (output.format === 'json') output.json({ key: group.key, paths: group.members.map(pathOf).map(notAnOption) });
    else if (what === 'paths') for (const path of wordsOf(group)) output.word(path);
    else
      output.key(
        request.isKeyPath ? notAnOption(group.key) : group.key,
        what === 'counts' ? `${group.members.length}\t` : '',
      );
  }
  if (!isGrouped) return;
  output.flush();
  reporter.summary(summaryOf(groups, request));
}

function summaryOf(groups: readonly FileGroup[], { options, comparesBytes, keepsSize, skip }: Request): string {
  let pathCount = 0;
  let setCount = 0;
  let copyCount = 0;
  let copyBytes = 0;
  for (const { members, copies = { count: 0, size: 0 } } of groups) {
    const count = Math.min(copies.count, members.length);
    pathCount += members.length;
    setCount += count > 0 ? 1 : 0;
    copyCount += count;
    copyBytes += count * copies.size;
  }
  if (options.against) {
    const counted = `${plural(pathCount, 'path')} with ${options.invert ? 'no' : 'a'} match in the reference`;
    return copyCount === 0 ? counted : `${counted}; the copies take ${formatBytes(copyBytes)}`;
  }
  if (setCount > 0) {
    const copies = copyCount === 1 ? '1 extra copy takes' : `${withCommas(copyCount)} extra copies take`;
    return `${plural(setCount, 'set')} of identical files; ${copies} ${formatBytes(copyBytes)}`;
  }
  const showsEverySet = keepsSize(2) && keepsSize(Infinity) && (skip?.count ?? 0) < 2;
  if (comparesBytes && showsEverySet && skip?.bytes === undefined) return 'no duplicates';
  return `${plural(pathCount, 'path')} in ${plural(groups.length, 'group')}`;
}
