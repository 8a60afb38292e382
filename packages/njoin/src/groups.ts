import { readFilePaths, type Invocation } from '@npaths/core/internal/cli';
import {
  pathError,
  pathOf,
  Problems,
  sortNaturally,
  splitPath,
  type Disk,
  type Located,
} from '@npaths/core/internal/paths';
import { distinctEntries, groupByTemplate, Selection, toEntries, type Group } from '@npaths/core/internal/select';
import { groupBy } from '@npaths/core/internal/system';
import { createCounter, Destination, Template, type Entry } from '@npaths/core/internal/template';
import type { Options } from './cli.js';

/** With no target, the group goes to stdout. */
export interface Merger extends Group {
  readonly target: Located | undefined;
}

const DEFAULT_NAME = '{key}_merged{ext}';
// The shell numbers the pipes of <(...) downwards.
const SUBSTITUTED_PIPE = /^\/(?:dev|proc\/self)\/fd\/$/;

export async function readGroups(invocation: Invocation<Options>, disk: Disk): Promise<Merger[]> {
  const { options } = invocation;
  const { by, to = DEFAULT_NAME, into, min = 1, output } = options;
  const selection = new Selection(options);
  if (by === undefined) {
    if (output?.endsWith('/')) throw pathError(output, '--output expected a file, not a folder');
    const members = await readSingleGroup(invocation, selection, disk);
    const target = output === undefined || output === '-' ? undefined : disk.locate(splitPath(output));
    return members.length < min ? [] : [{ key: '', members, target }];
  }
  const key = new Template(by, { ...selection.scope, hasCounter: true }, '--by');
  const destination = new Destination({ to, into }, { ...selection.scope, hasCounter: true, hasKey: true });
  const entries = await selection.choose(distinctEntries(await readFilePaths(invocation), disk));
  const groups = groupByTemplate(entries, key, options).filter(({ members }) => members.length >= min);
  const count = createCounter(
    groups.map(({ members }) => members[0]!),
    options,
  );
  const problems = new Problems();
  const mergers = groups.map((group) => {
    const entry = group.members[0]!;
    const { n, total } = count(entry);
    const context = { entry, name: entry.name, key: group.key, n, total };
    return {
      key: group.key,
      members: group.members,
      target: problems.attempt(pathOf(entry), () => disk.locate(destination.spell(context))),
    };
  });
  problems.throwIfAny();
  return mergers;
}

async function readSingleGroup(invocation: Invocation<Options>, selection: Selection, disk: Disk): Promise<Entry[]> {
  const { options, operands, reporter } = invocation;
  if (operands.length === 0) return selection.choose(distinctEntries(await readFilePaths(invocation), disk));
  const paths = options.recursive
    ? (await Promise.all(operands.map((operand) => readFilePaths(invocation, [operand])))).flatMap((paths) =>
        sortNaturally(paths, String),
      )
    : await readFilePaths(invocation);
  const typed = await selection.keep(toEntries(paths, disk));
  if (options.sort !== undefined) return selection.order(typed);
  const ordered = options.on !== undefined || options.paste ? typed : inNumericOrder(typed);
  if (ordered.some((entry, index) => entry !== typed[index])) {
    reporter.note(
      'names that differ only in their numbers were put in numeric order; --sort none keeps the order given',
    );
  }
  return options.reverse ? ordered.reverse() : ordered;
}

/** Sorts each set of names that differ only in their numbers, within the positions that the set has. */
function inNumericOrder(entries: readonly Entry[]): Entry[] {
  const ordered = [...entries];
  const shapeOf = (index: number): string | number =>
    SUBSTITUTED_PIPE.test(entries[index]!.dir) ? index : pathOf(entries[index]!).replace(/\d+/g, '\0');
  for (const positions of groupBy(entries.keys(), shapeOf).values()) {
    const sorted = sortNaturally(positions, (index) => pathOf(entries[index]!));
    positions.forEach((position, rank) => (ordered[position] = entries[sorted[rank]!]!));
  }
  return ordered;
}
