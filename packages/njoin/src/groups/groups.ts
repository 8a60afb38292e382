import type { Source } from '@npaths/content';
import {
  isAppleDouble,
  mapEach,
  pathError,
  pathOf,
  splitPath,
  type Disk,
  type Located,
  type Path,
} from '@npaths/core/internal';
import { readList, type Invocation } from '@npaths/kit/cli';
import {
  FEW_NAMES,
  groupByTemplate,
  inGivenOrder,
  isByName,
  withNumbersInOrder,
  type Group,
  type ListedPaths,
  type Selection,
} from '@npaths/kit/select';
import { createCounter, Destination, Template, type Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { sortAsPieces } from './order.js';

/** With no target, the group goes to stdout. */
export interface OutputGroup extends Group {
  readonly target: Located | undefined;
}

/** A group whose members have been found readable. */
export interface Job<Target = Located> {
  readonly key: string;
  readonly members: Source<Entry>[];
  readonly target: Target;
}

const DEFAULT_NAME = '{key}_merged{ext}';

export async function readGroups(
  invocation: Invocation<Options>,
  selection: Selection,
  disk: Disk,
): Promise<OutputGroup[]> {
  const { options } = invocation;
  const { by, to = DEFAULT_NAME, into, min = 1, output } = options;
  if (by === undefined) {
    if (output?.endsWith('/')) throw pathError(output, '--output expected a file, not a folder');
    const members = await readSingleGroup(invocation, selection, disk);
    const target = output === undefined || output === '-' ? undefined : disk.locate(splitPath(output));
    return members.length < min ? [] : [{ key: '', members, target }];
  }
  const key = new Template(by, { ...selection.scope, hasCounter: true }, '--by');
  const destination = new Destination({ to, into }, { ...selection.scope, hasCounter: true, hasKey: true });
  const listed = await readDistinct(invocation, disk);
  const kept = await selection.keep(listed);
  // A list with no order of its own is sorted once more within each group, where its pieces can be told.
  let positions: Map<Entry, number> | undefined;
  const sort = (entries: Entry[]): Entry[] => {
    if (entries === kept) positions = new Map(kept.map((entry, index) => [entry, index]));
    return sortAsPieces(entries);
  };
  const entries = options.sort === undefined ? orderList(listed, kept, invocation, sort) : await selection.order(kept);
  await key.load(entries);
  const groups = groupByTemplate(entries, key, options).filter(({ members }) => members.length >= min);
  const firsts = groups.map(({ members }) => members[0]!);
  await destination.load(firsts);
  const count = createCounter(firsts, options);
  const inOrder = (members: Entry[]): Entry[] =>
    positions
      ? reversed(sortAsPieces(members.toSorted((one, other) => positions!.get(one)! - positions!.get(other)!)), options)
      : members;
  return mapEach(firsts, (entry, index) => {
    const { key, members } = groups[index]!;
    const target = disk.locate(destination.spell({ entry, name: entry.name, key, ...count(entry) }));
    return { key, members: inOrder(members), target };
  });
}

async function readSingleGroup(invocation: Invocation<Options>, selection: Selection, disk: Disk): Promise<Entry[]> {
  const { options, operands } = invocation;
  const isPiped = operands.length === 0;
  const listed = await (isPiped ? readDistinct : readOperands)(invocation, disk);
  const kept = await selection.keep(listed);
  if (options.sort !== undefined) return selection.order(kept);
  if (isPiped) return orderList(listed, kept, invocation, sortAsPieces);
  return reversed(hasSides(options) ? kept : withNumbersInOrder(kept, false, sortAsPieces), options);
}

async function readDistinct(invocation: Invocation<Options>, disk: Disk): Promise<Entry[]> {
  return (await readList(invocation, { use: 'content' })).distinctEntries(disk).filter(isContent);
}

async function readOperands(invocation: Invocation<Options>, disk: Disk): Promise<Entry[]> {
  const read = (operands: readonly Path[]): Promise<ListedPaths> => readList(invocation, { use: 'content', operands });
  if (!invocation.options.recursive) return (await read(invocation.operands)).entries(disk).filter(isContent);
  const lists = await Promise.all(invocation.operands.map((operand) => read([operand])));
  return lists.flatMap((list) => sortAsPieces(list.entries(disk).filter(isContent)));
}

/** macOS keeps another file's attributes under a name such as `._notes.txt`. */
function isContent(entry: Entry): boolean {
  return !isAppleDouble(entry);
}

function orderList(
  listed: readonly Entry[],
  kept: Entry[],
  { options, operands }: Invocation<Options>,
  sort: (entries: Entry[]) => Entry[],
): Entry[] {
  // A few names are often in the order of their folder by chance, and the sides of a join must not depend on that.
  const areSides = hasSides(options) && kept.length < FEW_NAMES && !options.recursive && !isByName(kept.map(pathOf));
  return reversed(areSides ? kept : inGivenOrder(listed, kept, operands.length === 0, sort), options);
}

function reversed(entries: Entry[], { reverse }: Options): Entry[] {
  return reverse ? entries.toReversed() : entries;
}

function hasSides({ on, paste = false }: Options): boolean {
  return on !== undefined || paste;
}
