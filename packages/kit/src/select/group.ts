import { display, pathOf, Problems, sortNaturally } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import type { Entry } from '../template/context.js';
import { createCounter, type CounterOptions } from '../template/counter.js';
import { isVariable } from '../template/lookup.js';
import type { Template } from '../template/template.js';

export interface Group {
  readonly key: string;
  readonly members: Entry[];
}

/** Groups in the natural order of their keys. Members keep their order. Call `template.load` first. */
export function groupByTemplate(entries: Entry[], template: Template, options: CounterOptions): Group[] {
  if (!template.hasVariables) noteConstantKey(template);
  const problems = new Problems();
  const count = createCounter(entries, options);
  const byKey = groupBy(entries, (entry) =>
    problems.attempt(pathOf(entry), () => template.text({ entry, name: entry.name, ...count(entry) })),
  );
  problems.throwIfAny();
  const groups = Array.from(byKey, ([key, members]) => ({ key: key!, members }));
  return sortNaturally(groups, ({ key }) => key);
}

function noteConstantKey({ source, scope, option }: Template): void {
  const meant = isVariable(source.split(/[:|]/)[0]!, scope) ? source : 'ext';
  scope.note(
    `${option} ${display(source)} has no variable, so all paths form one group; write variables in braces, as in '{${meant}}'`,
  );
}
