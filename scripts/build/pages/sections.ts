import type { Command, Option } from '@npaths/kit/cli';
import type { HelpRow } from '@npaths/kit/template';

/** A table that follows the options, in help and in the man page. */
export interface Section {
  readonly heading: string;
  readonly introduction: string;
  readonly rows: readonly HelpRow[];
}

export function referenceSections({ variables, filters }: Record<'variables' | 'filters', HelpRow[]>): Section[] {
  return [
    {
      heading: 'Template variables',
      introduction: 'A template is text with variables in braces. Write {{ and }} for a brace.',
      rows: variables,
    },
    {
      heading: 'Template filters',
      introduction: 'A filter follows a variable, as in {stem|lower|slice:0:8}.',
      rows: filters,
    },
  ];
}

export function optionsOf({ options }: Command): [name: string, option: Option][] {
  return Object.values(options).flatMap((group) => Object.entries(group));
}

export function withPlaceholder(name: string, { placeholder }: Option): string {
  return placeholder === undefined ? name : `${name} ${placeholder}`;
}
