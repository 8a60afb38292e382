import { pathOf, plural, Problems, shown } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry, Scope } from '../template/context.js';
import { statsOf } from '../template/facts.js';
import { prefetchStats } from '../template/prefetch.js';
import { Template } from '../template/template.js';
import { parseBatchRule, WHOLE, type BatchRule, type Share } from './batch-rule.js';
import { groupByTemplate, type Group } from './group.js';

export interface BatchOptions {
  readonly batch?: string;
  readonly 'batch-by'?: string;
  readonly sort?: string;
}

/** Gives one object for all files of a pair. */
type PairOf = (entry: Entry) => object;

/** Deals out entries that are in sort order, and sets `batch` on each. The key of a group is the name of its batch. */
export type Batcher = (entries: Entry[], pairOf?: PairOf) => Promise<Group[]>;

/** Paths that stay together and count as one. Each such unit is dealt out at the turn of one of its paths. */
interface Units {
  readonly leaders: readonly Entry[];
  readonly membersOf: (leader: Entry) => readonly Entry[];
}

/** `--batch` and `--batch-by`. They are checked here, before any list is read. */
export function compileBatches(options: BatchOptions, scope: Scope): Batcher | undefined {
  if (options.batch === undefined) return undefined;
  const rule = parseBatchRule(options.batch);
  const source = options['batch-by'];
  const template = source === undefined ? undefined : new Template(source, scope, '--batch-by');
  return async (entries, pairOf) => {
    await template?.load(entries);
    if (rule.kind === 'size') await prefetchStats(entries);
    const units = toUnits(entries, setsOf(entries, template, pairOf), options.sort === 'random');
    const batches = new Map<string, Entry[]>();
    let start = 0;
    for (const [index, end] of endsOf(rule, units).entries()) {
      const batch = (rule.kind === 'shares' && rule.shares[index]!.name) || String(index + 1);
      if (start === end && entries.length > 0) scope.note(`there are too few paths for the batch ${batch} to get one`);
      if (start < end) batches.set(batch, []);
      for (; start < end; start++) for (const entry of units.membersOf(units.leaders[start]!)) entry.batch = batch;
    }
    for (const entry of entries) batches.get(entry.batch!)!.push(entry);
    return Array.from(batches, ([key, members]) => ({ key, members }));
  };
}

/** The paths that have one key or are in one pair. A pair whose files have two keys joins the paths of both. */
function setsOf(entries: Entry[], template: Template | undefined, pairOf: PairOf | undefined): Entry[][] | undefined {
  const byKey = template && groupByTemplate(entries, template, {}).map(({ members }) => members);
  if (pairOf === undefined) return byKey;
  const joinedTo = new Map<object, object>();
  const rootOf = (entry: Entry): object => {
    const pair = pairOf(entry);
    let root = pair;
    while (joinedTo.has(root)) root = joinedTo.get(root)!;
    if (root !== pair) joinedTo.set(pair, root);
    return root;
  };
  for (const members of byKey ?? []) {
    const root = rootOf(members[0]!);
    for (const other of members.map(rootOf)) if (other !== root) joinedTo.set(other, root);
  }
  return [...groupBy(entries, rootOf).values()];
}

function toUnits(entries: Entry[], sets: Entry[][] | undefined, isShuffled: boolean): Units {
  if (sets === undefined) return { leaders: entries, membersOf: (entry) => [entry] };
  // After a shuffle a large set tends to have an early first path, so the first share would get the large sets.
  const leaderOf = (set: Entry[]): Entry =>
    isShuffled ? set.reduce((one, other) => (pathOf(one) < pathOf(other) ? one : other)) : set[0]!;
  const byLeader = new Map(sets.map((set) => [leaderOf(set), set]));
  return { leaders: entries.filter((entry) => byLeader.has(entry)), membersOf: (leader) => byLeader.get(leader)! };
}

/** For each batch, how many units have been dealt out when it is full. */
function endsOf(rule: BatchRule, units: Units): number[] {
  const total = units.leaders.length;
  if (rule.kind === 'size') return endsBySize(rule.bytes, units);
  if (rule.kind === 'shares') return endsByShares(rule.shares, total);
  return Array.from({ length: Math.ceil(total / rule.count) }, (_, index) => Math.min(total, (index + 1) * rule.count));
}

function endsBySize(limit: number, { leaders, membersOf }: Units): number[] {
  const problems = new Problems();
  const ends: number[] = [];
  let room = -1;
  for (const [index, leader] of leaders.entries()) {
    const members = membersOf(leader);
    const size = members.reduce((sum, entry) => sum + (problems.attempt(pathOf(entry), () => sizeOf(entry)) ?? 0), 0);
    if (size > limit) {
      const other = members.find((entry) => entry !== leader);
      const others = other
        ? ` with ${plural(members.length - 1, 'path')} beside it, such as ${shown(pathOf(other))}`
        : '';
      problems.add(
        pathOf(leader),
        `takes ${plural(size, 'byte')}${others}, and a batch holds ${plural(limit, 'byte')}`,
      );
    }
    if (size > room) room = limit;
    else ends.pop();
    ends.push(index + 1);
    room -= size;
  }
  problems.throwIfAny();
  return ends;
}

function sizeOf(entry: Entry): number {
  if (!entry.folder.hasSubfolder(entry.name)) return statsOf(entry).size;
  throw new Error('is a folder, and --batch measures only files; add -R for the files in it');
}

/** Each share is rounded down, and the units left over go to those that lost most by that. */
function endsByShares(shares: readonly Share[], total: number): number[] {
  const counts = shares.map(({ parts }) => ({
    count: Math.floor((parts * total) / WHOLE),
    lost: (parts * total) % WHOLE,
  }));
  const leftOver = counts.reduce((left, { count }) => left - count, total);
  for (const share of counts.toSorted((one, other) => other.lost - one.lost).slice(0, leftOver)) share.count++;
  let end = 0;
  return counts.map(({ count }) => (end += count));
}
