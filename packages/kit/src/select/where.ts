import { causeOf, display, NpathsError } from '@npaths/core/internal';
import { contextOf, type Entry, type Scope } from '../template/context.js';
import { Template } from '../template/template.js';
import { compileComparison, type Comparison } from './compare.js';

export interface Condition {
  readonly sides: readonly Template[];
  holds(entry: Entry): boolean;
}

// As in '1M<{size}<2M', or '{ext}=.log and {age}>30d'.
const SECOND_TEST = /\}\s*[<>]|[<>]=?\s*\{|(?:&&|\|\||\s(?:and|or)\s)\s*\{[^{}]*\}\s*[!=]/i;

/** For each operator, the results of comparing that satisfy it. */
const OPERATORS: Record<string, readonly number[]> = {
  '=': [0],
  '==': [0],
  '!=': [-1, 1],
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
};

export function compileCondition(source: string, scope: Scope): Condition {
  // Placeholders are matched too, so that a sign inside one is passed over.
  const operator = [...source.matchAll(/\{\{|\{[^{}]*\}|([!<>=]=|[<>=])/g)].find((token) => token[1] !== undefined);
  const [, negation, sole] = /^\s*(!?)\s*(\{[^{}]*\})\s*$/.exec(source) ?? [];
  if (sole !== undefined) {
    const value = new Template(sole, { ...scope, isNegated: negation !== '' }, '--where');
    return { sides: [value], holds: (entry) => value.hasValue(contextOf(entry)) === (negation === '') };
  }
  if (operator === undefined)
    throw new NpathsError(
      `--where expected 'A OP B' with one of = != < <= > >=, '{X}' or '!{X}', got ${display(source)}`,
    );
  const left = new Template(source.slice(0, operator.index).trim(), scope, '--where');
  const right = new Template(source.slice(operator.index + operator[0].length).trim(), scope, '--where');
  if (!source.includes('{')) {
    throw new NpathsError(`--where ${display(source)} has no variable; write variables in braces, as in '{size}>1M'`);
  }
  if (/^[<>=]/.test(right.source) && !/\s/.test(source[operator.index + operator[0].length]!)) {
    throw new NpathsError(`--where expected one of the operators = != < <= > >=, got ${display(source)}`);
  }
  if (SECOND_TEST.test(right.source))
    throw new NpathsError(`--where takes one test, got ${display(source)}; give --where again for each further one`);
  const accepted = OPERATORS[operator[0]]!;
  let comparison: Comparison;
  try {
    comparison = compileComparison(left, right, /[<>]/.test(operator[0]));
  } catch (error) {
    throw new NpathsError(`--where ${display(source)}: ${causeOf(error)}`, { cause: error });
  }
  return { sides: comparison.sides, holds: (entry) => accepted.includes(comparison.compare(entry)) };
}
