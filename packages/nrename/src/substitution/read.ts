import { decoderFor, detectEncoding } from '@npaths/content';
import { causeOf, NpathsError, shown, type Path } from '@npaths/core/internal/paths';
import { readWholeFile, usageError } from '@npaths/kit/cli';
import type { Scope } from '@npaths/kit/template';
import { REWRITING_RULES, SOLE_RULES, type RenameInvocation } from '../cli.js';
import { parseScript } from './parse.js';
import { compileSubstitution, compileTransliteration, type Substitution } from './substitution.js';

const MAX_RULES_BYTES = 16 * 2 ** 20;

/** The substitutions in the order typed, and the operands that are left as paths. */
export function readSubstitutions(
  invocation: RenameInvocation,
  scope: Scope,
): { substitutions: Substitution[]; operands: readonly Path[] } {
  const { options, operands, words, reporter } = invocation;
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
  const substitutions = words.flatMap((word) => {
    if (/^(?:-\w*e$|--expression(?:=|$))/.test(word)) return expressions.splice(0, 1).flatMap((rule) => compile(rule));
    const value = /^--rules(?:=|$)/.test(word) ? files.shift() : undefined;
    if (value === undefined) return [];
    const lines = readLines(value);
    if (!lines.every((line) => line.isWellFormed()))
      reporter.note(`${shown(value)} is not UTF-8, so its rules match bytes; to match accents, save it as UTF-8`);
    return lines.flatMap((line, index) =>
      /^\s*(#|$)/.test(line) ? [] : compile(line, `${shown(value)}, line ${index + 1}: `),
    );
  });
  return { substitutions, operands };
}

function readLines(file: Path): string[] {
  const bytes = readWholeFile(file, MAX_RULES_BYTES);
  const { encoding, bomLength } = detectEncoding(bytes);
  return decoderFor(encoding)(bytes, bomLength).split(/\r\n?|\n/);
}
