import {
  APPLE_DOUBLE_PREFIX,
  byPlace,
  display,
  foldPath,
  groupBy,
  isAppleDouble,
  NpathsError,
  pathOf,
  plural,
  Problems,
  shown,
  sortNaturally,
} from '@npaths/core/internal';
import { appleDoubleOf, withoutAppleDoubles } from '../companions/units.js';
import { parseBytes } from '../numbers/size.js';
import type { Entry, Scope } from '../template/context.js';
import { statsOf } from '../template/facts.js';
import { prefetchStats } from '../template/prefetch.js';
import { Template } from '../template/template.js';
import { groupByTemplate, type Group } from './group.js';

export interface BatchOptions {
  readonly batch?: string;
  readonly 'batch-by'?: string;
  readonly sort?: string;
  readonly 'per-dir'?: boolean;
}

/** The files that a batch holds from an earlier run, if this entry were to open it. */
export type HeldFiles = (entry: Entry, batch: string) => readonly Entry[];

/** Deals out entries that are in sort order, and sets `batch` on each. The key of a group is the name of its batch. */
export type Batcher = (entries: Entry[], heldBy?: HeldFiles) => Promise<Group[]>;

/** `--batch` and `--batch-by`. They are checked here, before any list is read. */
export function compileBatches(options: BatchOptions, scope: Scope): Batcher | undefined {
  if (options.batch === undefined) return undefined;
  const rule = parseBatchRule(options.batch);
  const source = options['batch-by'];
  const template = source === undefined ? undefined : new Template(source, scope, '--batch-by');
  return async (entries, heldBy = () => []) => {
    await template?.load(entries);
    if (rule.kind === 'size') await prefetchStats(entries);
    const sets = toSets(entries, template, options.sort === 'random');
    const lanes = options['per-dir'] ? [...groupBy(sets, (set) => set[0]!.folder).values()] : [sets];
    const names = rule.kind === 'shares' ? rule.shares.map(({ name }, index) => name ?? String(index + 1)) : [];
    for (const lane of lanes) {
      if (rule.kind === 'shares') dealShares(lane, rule.shares, names);
      else fillInOrder(lane, rule, heldBy);
    }
    const batches = groupBy(entries, ({ batch }) => batch!);
    const empty = names.find((name) => !batches.has(name));
    if (empty !== undefined && entries.length > 0)
      scope.note(`the share ${empty} comes to less than one path, and gets none`);
    const keys =
      rule.kind === 'shares' ? names.filter((name) => batches.has(name)) : sortNaturally([...batches.keys()], String);
    return keys.map((key) => ({ key, members: batches.get(key)! }));
  };
}

/** The paths that stay together and count as one, in the order in which they are dealt out. */
function toSets(entries: Entry[], template: Template | undefined, isShuffled: boolean): Entry[][] {
  if (!template && !entries.some((entry) => entry.member ?? isAppleDouble(entry)))
    return entries.map((entry) => [entry]);
  const joinedTo = new Map<Entry, Entry>();
  const rootOf = (entry: Entry): Entry => {
    let root = entry;
    while (joinedTo.has(root)) root = joinedTo.get(root)!;
    if (root !== entry) joinedTo.set(entry, root);
    return root;
  };
  const join = (entry: Entry, other: Entry | undefined): void => {
    if (other && rootOf(entry) !== rootOf(other)) joinedTo.set(rootOf(entry), rootOf(other));
  };
  const listed = byPlace(entries);
  for (const entry of entries) {
    join(entry, entry.member?.unit[0]);
    join(entry, listed.get(entry.folder, APPLE_DOUBLE_PREFIX + entry.name));
  }
  const keyed = template ? groupByTemplate(withoutAppleDoubles(entries, undefined), template, {}) : [];
  for (const { members } of keyed) for (const entry of members) join(entry, members[0]);

  const leaderOf = (set: Entry[]): Entry => {
    const photos = set.filter((entry) => !entry.member?.photo && !isAppleDouble(entry));
    // After a shuffle a large set tends to have an early first path, so the first share would get the large sets.
    if (isShuffled) return set.reduce((one, other) => (pathOf(one) < pathOf(other) ? one : other));
    return photos[0] ?? set[0]!;
  };
  const byLeader = new Map(Array.from(groupBy(entries, rootOf).values(), (set) => [leaderOf(set), set]));
  return entries.filter((entry) => byLeader.has(entry)).map((leader) => byLeader.get(leader)!);
}

function fillInOrder(sets: readonly Entry[][], rule: Exclude<BatchRule, { kind: 'shares' }>, heldBy: HeldFiles): void {
  const problems = new Problems();
  const limit = rule.kind === 'size' ? rule.bytes : rule.count;
  const bytesOf = (files: readonly Entry[]): number =>
    withoutAppleDoubles([...files], undefined).reduce(
      (sum, entry) => sum + (problems.attempt(pathOf(entry), () => sizeOf(entry)) ?? 0),
      0,
    );
  let batch = 0;
  let room = -1;
  for (const set of sets) {
    const size = rule.kind === 'size' ? bytesOf(set) : 1;
    if (size > limit) {
      const others = set[1]
        ? ` with ${plural(set.length - 1, 'path')} beside it, such as ${shown(pathOf(set[1]))}`
        : '';
      problems.add(
        pathOf(set[0]!),
        `takes ${plural(size, 'byte')}${others}, and a batch holds ${plural(limit, 'byte')}`,
      );
      continue;
    }
    while (size > room) {
      const held = heldBy(set[0]!, String(++batch));
      room = limit - (rule.kind === 'size' ? bytesOf(held) : held.length);
    }
    room -= size;
    for (const entry of set) entry.batch = String(batch);
  }
  problems.throwIfAny();
}

/** With its `._` file. */
function sizeOf(entry: Entry): number {
  if (entry.folder.hasSubfolder(entry.name))
    throw new Error('is a folder, and --batch measures only files; add -R for the files in it');
  const attributes = appleDoubleOf(entry);
  return statsOf(entry).size + (attributes ? statsOf(attributes).size : 0);
}

/** Each share is rounded down, and the sets that are left over go to those that lost most by that. */
function dealShares(sets: readonly Entry[][], shares: readonly Share[], names: readonly string[]): void {
  const counts = shares.map(({ parts }) => ({
    count: Math.floor((parts * sets.length) / WHOLE),
    lost: (parts * sets.length) % WHOLE,
  }));
  const leftOver = counts.reduce((left, { count }) => left - count, sets.length);
  for (const share of counts.toSorted((one, other) => other.lost - one.lost).slice(0, leftOver)) share.count++;
  let start = 0;
  for (const [index, { count }] of counts.entries())
    for (const entry of sets.slice(start, (start += count)).flat()) entry.batch = names[index];
}

export type BatchRule =
  | { readonly kind: 'count'; readonly count: number }
  | { readonly kind: 'size'; readonly bytes: number }
  | { readonly kind: 'shares'; readonly shares: readonly Share[] };

export interface Share {
  /** A share with no name is called by its number. */
  readonly name: string | undefined;
  /** Out of `WHOLE`. Whole numbers add up exactly, which 33.3 and 66.7 may not. */
  readonly parts: number;
}

export const WHOLE = 1_000_000;

const PERCENT = WHOLE / 100;
// The name becomes that of a folder, or an argument of a command.
const SHARE = /^\s*(?:([^\s=/\\.-][^=/\\]*?)\s*=\s*)?(\d+(?:\.\d{1,4})?)\s*%\s*$/;

/** Reads the value of `--batch`. */
export function parseBatchRule(text: string): BatchRule {
  if (/^0*[1-9]\d{0,14}$/.test(text)) return { kind: 'count', count: Number(text) };
  const bytes = (/[a-z]$/i.test(text) && parseBytes(text)) || 0;
  if (bytes > 0) return { kind: 'size', bytes };
  const shares = text.split(',').map((share): Share => {
    const [, name, percent] = SHARE.exec(share) ?? [];
    if (percent !== undefined && Number(percent) > 0) return { name, parts: Math.round(Number(percent) * PERCENT) };
    throw new NpathsError(
      `--batch expected a count, a size or shares, such as 1000, 4GB or train=80%,test=20%, got ${display(text)}`,
    );
  });
  const sum = shares.reduce((total, { parts }) => total + parts, 0);
  if (sum !== WHOLE)
    throw new NpathsError(`--batch ${display(text)}: the shares add up to ${sum / PERCENT}%, not 100%`);
  if (new Set(shares.map(({ name }, index) => foldPath(name ?? String(index + 1)))).size < shares.length)
    throw new NpathsError(`--batch ${display(text)}: each share needs a name of its own`);
  return { kind: 'shares', shares };
}
