import { getOrAdd, mapEach, sortNaturally } from '@npaths/core/internal';
import type { Entry } from '../template/context.js';
import { createCounter, type CounterOptions } from '../template/counter.js';
import type { Template } from '../template/template.js';

export interface Group {
  readonly key: string;
  readonly members: Entry[];
}

/** Groups in the natural order of their keys. Members keep their order. Call `template.load` first. */
export function groupByTemplate(entries: Entry[], template: Template, options: CounterOptions): Group[] {
  const count = createCounter(entries, options);
  const keys = mapEach(entries, (entry) => template.text({ entry, name: entry.name, ...count(entry) }));
  const groups = new Map<string, Group>();
  // The two Unicode forms of an accent are one key.
  keys.forEach((key, at) => getOrAdd(groups, key.normalize(), () => ({ key, members: [] })).members.push(entries[at]!));
  return sortNaturally([...groups.values()], ({ key }) => key);
}
