import { readPaths, type Invocation } from '@npaths/core/internal/cli';
import { Disk, NpathsError, pathOf, Problems } from '@npaths/core/internal/paths';
import { distinctEntries, groupByTemplate, Selection, toEntries, type Group } from '@npaths/core/internal/select';
import { statsOf, Template } from '@npaths/core/internal/template';
import type { Options } from './cli.js';
import { groupByContent } from './content.js';
import { runForEach } from './exec.js';

export async function groupPaths(invocation: Invocation<Options>): Promise<void> {
  const { options, watcher } = invocation;
  const { by, exec, min = 0, max = Infinity, invert = false } = options;
  if (min > max) throw new NpathsError('--min is larger than --max');
  const selection = new Selection(options);
  const template = by === undefined ? undefined : new Template(by, { ...selection.scope, hasCounter: true }, '--by');
  const paths = await readPaths(invocation);
  const isKept = (count: number): boolean => (count >= min && count <= max) !== invert;

  const unjudged = new Problems();
  let groups: Group[];
  if (options['by-content']) {
    const needsKey =
      options.format === 'json' || (options.print ?? 'paths') !== 'paths' || exec?.includes('{key}') === true;
    const size = (count: number): boolean => isKept(count) && count > (options.skip ?? 0);
    // A path that is listed twice is one inode, and needs no other check.
    const entries = await selection.keep(toEntries(paths, new Disk()));
    groups = await groupByContent(
      entries,
      { size, key: needsKey, order: (kept) => selection.order(kept) },
      unjudged,
      watcher,
    );
  } else {
    const entries = await selection.choose(distinctEntries(paths, new Disk()));
    groups = template ? groupByTemplate(entries, template, options) : [{ key: '', members: entries }];
  }

  const kept = groups
    .filter(({ members }) => isKept(members.length))
    .map((group) => withoutSkipped(group, options))
    .filter(({ members }) => members.length > 0);
  invocation.reporter.clearProgress();
  if (exec) await runForEach(kept, exec, invocation);
  else print(kept, invocation);
  unjudged.throwIfAny('these files were left out');
}

function withoutSkipped({ key, members }: Group, { skip = 0, 'skip-size': maxBytes }: Options): Group {
  let fittingCount = 0;
  if (maxBytes !== undefined) {
    let total = 0;
    const firstOver = members.findIndex((member, index) => (total += statsOf(member).size) > maxBytes && index > 0);
    fittingCount = firstOver === -1 ? members.length : firstOver;
  }
  return { key, members: members.slice(Math.max(skip, fittingCount)) };
}

function print(groups: readonly Group[], { options, output }: Invocation<Options>): void {
  const { print: what = 'paths' } = options;
  const wordsOf = ({ key, members }: Group): string[] => (what === 'paths' ? members.map(pathOf) : [key]);
  for (const group of groups) for (const word of wordsOf(group)) output.check(word);
  for (const group of groups) {
    if (output.format === 'json') output.json({ key: group.key, paths: group.members.map(pathOf) });
    else for (const word of wordsOf(group)) output.word(word, what === 'counts' ? `${group.members.length}\t` : '');
  }
}
