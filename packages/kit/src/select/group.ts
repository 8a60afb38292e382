import { getOrAdd, pathOf, Problems, sortNaturally } from '@npaths/core/internal';
import type { Entry } from '../template/context.js';
import { createCounter, type CounterOptions } from '../template/counter.js';
import type { Template } from '../template/template.js';

export interface Group {
  readonly key: string;
  readonly members: Entry[];
}

/** Groups in the natural order of their keys. Members keep their order. Call `template.load` first. */
export function groupByTemplate(entries: Entry[], template: Template, options: CounterOptions): Group[] {
  const problems = new Problems();
  const count = createCounter(entries, options);
  const groups = new Map<string, Group>();
  for (const entry of entries) {
    const key =
      problems.attempt(pathOf(entry), () => template.text({ entry, name: entry.name, ...count(entry) })) ?? '';
    // The two Unicode forms of an accent are one key.
    getOrAdd(groups, key.normalize(), () => ({ key, members: [] })).members.push(entry);
  }
  problems.throwIfAny();
  return sortNaturally([...groups.values()], ({ key }) => key);
}
