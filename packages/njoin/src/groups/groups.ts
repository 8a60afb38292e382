import { readList, type Invocation } from '@npaths/kit/cli';
import type { Source } from '@npaths/content';
import {
  isAppleDouble,
  pathError,
  pathOf,
  Problems,
  splitPath,
  type Disk,
  type Located,
  type Path,
} from '@npaths/core/internal/paths';
import { groupByTemplate, type Group, type PathList, type Selection } from '@npaths/kit/select';
import { createCounter, Destination, Template, type Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { inDefaultOrder, inNumericOrder, isSameOrder, keepPiecesInOrder, positionsIn } from './order.js';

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
  const listed = await selection.keep(await readDistinct(invocation, disk));
  const entries = await selection.order([...listed]);
  await key.load(entries);
  const groups = groupByTemplate(entries, key, options).filter(({ members }) => members.length >= min);
  const firsts = groups.map(({ members }) => members[0]!);
  await destination.load(firsts);
  const count = createCounter(firsts, options);
  const positionOf = positionsIn(listed);
  const reversed = (members: Entry[]): Entry[] => (options.reverse ? members.toReversed() : members);
  const problems = new Problems();
  const outputs = groups.map((group) => {
    const entry = group.members[0]!;
    const { n, total } = count(entry);
    const context = { entry, name: entry.name, key: group.key, n, total };
    return {
      key: group.key,
      members:
        options.sort === undefined ? reversed(keepPiecesInOrder(reversed(group.members), positionOf)) : group.members,
      target: problems.attempt(pathOf(entry), () => disk.locate(destination.spell(context))),
    };
  });
  problems.throwIfAny();
  return outputs;
}

async function readSingleGroup(invocation: Invocation<Options>, selection: Selection, disk: Disk): Promise<Entry[]> {
  const { options, operands } = invocation;
  const isPiped = operands.length === 0;
  const listed = await selection.keep(
    isPiped ? await readDistinct(invocation, disk) : await readOperands(invocation, disk),
  );
  if (options.sort !== undefined) return selection.order(listed);
  const ordered = isPiped ? orderList(listed, invocation) : orderOperands(listed, invocation);
  return options.reverse ? ordered.reverse() : ordered;
}

async function readDistinct(invocation: Invocation<Options>, disk: Disk): Promise<Entry[]> {
  return (await readList(invocation, { use: 'content' })).distinctEntries(disk).filter(isContent);
}

async function readOperands(invocation: Invocation<Options>, disk: Disk): Promise<Entry[]> {
  const read = (operands: readonly Path[]): Promise<PathList> => readList(invocation, { use: 'content', operands });
  if (!invocation.options.recursive) return (await read(invocation.operands)).entries(disk).filter(isContent);
  const lists = await Promise.all(invocation.operands.map((operand) => read([operand])));
  return lists.flatMap((list) => inDefaultOrder(list.entries(disk).filter(isContent)));
}

/** macOS keeps another file's attributes under a name such as `._notes.txt`. */
function isContent(entry: Entry): boolean {
  return !isAppleDouble(entry);
}

function orderList(listed: Entry[], { options, reporter }: Invocation<Options>): Entry[] {
  const ordered = inDefaultOrder(listed);
  // The files beneath a folder come in no order that anyone chose, but the sides of a join always matter.
  if (!isSameOrder(ordered, listed) && (!options.recursive || hasSides(options)))
    reporter.note('the list was sorted by name, 2 before 10; --sort none keeps the order given');
  return ordered;
}

function orderOperands(typed: Entry[], { options, reporter }: Invocation<Options>): Entry[] {
  const ordered = hasSides(options) ? typed : inNumericOrder(typed);
  if (!isSameOrder(ordered, typed))
    reporter.note(
      'names that differ only in their numbers were put in numeric order; --sort none keeps the order given',
    );
  return ordered;
}

function hasSides({ on, paste = false }: Options): boolean {
  return on !== undefined || paste;
}
