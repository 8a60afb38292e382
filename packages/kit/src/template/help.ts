import type { VariableHelp } from './context.js';
import { FILTERS } from './filters.js';
import { PARTNER_VARIABLE } from './find-variable.js';
import { VARIABLES } from './variables.js';

/** Which variables a command has beyond those of all. */
export interface TemplateFeatures {
  readonly hasCounter?: boolean;
  readonly hasKey?: boolean;
  readonly hasBatch?: boolean;
  readonly extras?: readonly VariableHelp[];
}

export type HelpRow = readonly [usage: string, describe: string];

/** The variables and filters of a command, for its help and man page. */
export function templateHelp(features: TemplateFeatures): { variables: HelpRow[]; filters: HelpRow[] } {
  const has = { ...features, isRecursive: true, hasPartner: true };
  const rows = [
    ...[...VARIABLES, PARTNER_VARIABLE].filter(({ needs }) => needs === undefined || has[needs]),
    ...(features.extras ?? []),
  ];
  return {
    variables: [
      ...rows.map(({ usage, describe }): HelpRow => [usage, describe]),
      ['{a?b?c}', 'The first of these variables that has a value'],
    ],
    filters: FILTERS.map(({ name, argument, describe }) => [argument ? `${name}:${argument}` : name, describe]),
  };
}
