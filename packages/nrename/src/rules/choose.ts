import type { Path } from '@npaths/core/internal';
import type { Scope } from '@npaths/kit/template';
import type { RenameInvocation } from '../cli.js';
import { readSubstitutions } from '../substitution/read.js';
import type { Substitution } from '../substitution/substitution.js';
import { NameList } from './names.js';
import { renumberRule, shiftRule } from './numbers.js';
import { rewriteRule } from './rewrite.js';
import { rotateRule } from './rotate.js';
import type { Rule } from './rule.js';

/** The rule that the command line asks for, and the operands that are left as paths. */
export async function chooseRule(
  invocation: RenameInvocation,
  scope: Scope,
): Promise<{ rule: Rule; operands: readonly Path[]; substitutions: readonly Substitution[]; usesOrder: boolean }> {
  const { options } = invocation;
  const names = options.names === undefined ? undefined : new NameList(options.names, invocation);
  if (names) scope = { ...scope, extras: [names.variable, ...(scope.extras ?? [])] };
  const { substitutions, operands } = await readSubstitutions(invocation, scope);
  const rule = soleRule(invocation, scope) ?? rewriteRule(substitutions, options, scope, names);
  const templates = [
    options.to,
    options.into,
    ...substitutions.flatMap((one) => one.templates.map(({ source }) => source)),
  ];
  const usesOrder = options.batch !== undefined || /[{?]n[}:|?]/.test(templates.join());
  return { rule, operands, substitutions, usesOrder };
}

function soleRule(invocation: RenameInvocation, scope: Scope): Rule | undefined {
  const { options } = invocation;
  if (options.shift !== undefined) return shiftRule(options.shift, options, scope);
  if (options.renumber) return renumberRule(options, scope);
  if (options.rotate) return rotateRule(options, scope);
  return options.edit ? async (entries) => (await import('./edit.js')).movesFromEditor(entries, invocation) : undefined;
}
