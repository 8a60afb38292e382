import {
  createRandom,
  didYouMean,
  display,
  mapEach,
  NpathsError,
  pathOf,
  sortByBytes,
  sortNaturally,
} from '@npaths/core/internal';
import { contextOf, type Entry, type Scope } from '../template/context.js';
import { statsOf } from '../template/facts.js';
import { prefetchStats } from '../template/prefetch.js';
import { Template } from '../template/template.js';

export const SORT_KEYS = ['natural', 'name', 'size', 'mtime', 'atime', 'random', 'none'] as const;

export type Sorter = (entries: Entry[]) => Entry[] | Promise<Entry[]>;

export function compileSorter(key: string, scope: Scope, seed?: string): Sorter {
  if (key === 'none') return (entries) => entries;
  if (key === 'natural') return inNaturalOrder;
  if (key === 'random') return (entries) => shuffled(entries, seed);
  if (key === 'name') return (entries) => sortByBytes(entries, pathOf);
  if (key === 'size' || key === 'mtime' || key === 'atime') {
    return async (entries) => {
      await prefetchStats(entries);
      return withKeys(entries, (entry) => statsOf(entry)[key])
        .sort((one, other) => one.key - other.key)
        .map(({ entry }) => entry);
    };
  }
  if (!key.includes('{')) {
    throw new NpathsError(
      `--sort expected ${SORT_KEYS.join(', ')} or a template, got ${display(key)}${didYouMean(key, SORT_KEYS, String)}`,
    );
  }
  const template = new Template(key, scope, '--sort');
  return async (entries) => {
    await template.load(entries);
    const keyed = withKeys(entries, (entry) => template.sortKey(contextOf(entry)));
    return sortNaturally(keyed, (item) => item.key).map(({ entry }) => entry);
  };
}

function inNaturalOrder(entries: Entry[]): Entry[] {
  return sortNaturally(entries, pathOf);
}

/** With a seed it starts from byte order, so that the order of the list makes no difference. */
function shuffled(entries: Entry[], seed: string | undefined): Entry[] {
  const order = seed === undefined ? [...entries] : sortByBytes(entries, pathOf);
  // Another seed than that of {rand} and the random prefix, so that they do not follow the order.
  const random = createRandom(seed === undefined ? undefined : `sort:${seed}`);
  for (let last = order.length - 1; last > 0; last--) {
    const drawn = random(last + 1);
    [order[last], order[drawn]] = [order[drawn]!, order[last]!];
  }
  return order;
}

/** In natural order, which a stable sort then keeps for ties. */
function withKeys<K>(entries: Entry[], keyOf: (entry: Entry) => K): { entry: Entry; key: K }[] {
  return mapEach(inNaturalOrder(entries), (entry) => ({ entry, key: keyOf(entry) }));
}
