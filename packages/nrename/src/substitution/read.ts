import { forEachLine } from '@npaths/content';
import { causeOf, NpathsError, shown, type Path } from '@npaths/core/internal';
import { usageError } from '@npaths/kit/cli';
import type { Scope } from '@npaths/kit/template';
import { REWRITING_RULES, SOLE_RULES, type RenameInvocation } from '../cli.js';
import { parseScript } from './parse.js';
import { compileSubstitution, compileTransliteration, type Substitution } from './substitution.js';

/** The substitutions in the order typed, and the operands that are left as paths. */
export async function readSubstitutions(
  invocation: RenameInvocation,
  scope: Scope,
): Promise<{ substitutions: Substitution[]; operands: readonly Path[] }> {
  const { options, operands, words, watcher } = invocation;
  const compile = (script: string, origin: string = ''): Substitution[] => {
    try {
      return parseScript(script).map((rule) =>
        rule.operator === 's'
          ? compileSubstitution(rule, scope, options['fixed-strings'] ?? false)
          : compileTransliteration(rule),
      );
    } catch (error) {
      throw new NpathsError(`${origin}${error instanceof NpathsError ? '' : `${shown(script)}: `}${causeOf(error)}`, {
        cause: error,
      });
    }
  };
  if (![...REWRITING_RULES, ...SOLE_RULES, 'into' as const].some((name) => options[name] !== undefined)) {
    if (operands[0] === undefined) throw usageError(invocation, 'no rule was given');
    return { substitutions: compile(operands[0]), operands: operands.slice(1) };
  }
  const [expressions, files] = [[...(options.expression ?? [])], [...(options.rules ?? [])]];
  // The parser gives -e and --rules as two lists, so their order is read from the command line.
  const substitutions: Substitution[] = [];
  for (const word of words) {
    if (/^(?:-\w*e$|--expression(?:=|$))/.test(word))
      substitutions.push(...expressions.splice(0, 1).flatMap((rule) => compile(rule)));
    const path = /^--rules(?:=|$)/.test(word) ? files.shift() : undefined;
    if (path === undefined) continue;
    await forEachLine({ path, option: 'nrename --rules', encoding: options.encoding, watcher }, (line, number) => {
      if (!/^\s*#/.test(line)) substitutions.push(...compile(line, `${shown(path)}, line ${number}: `));
    });
  }
  return { substitutions, operands };
}
