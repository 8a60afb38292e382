import { compareQuantities, parseQuantity } from '../numbers/size.js';
import { toBytes } from '../paths/bytes.js';
import { NpathsError } from '../paths/errors.js';
import { display } from '../paths/quote.js';
import { contextOf, type Entry, type Scope } from '../template/context.js';
import { Template } from '../template/template.js';

export interface Condition {
  readonly sides: readonly Template[];
  holds(entry: Entry): boolean;
}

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
  if (operator === undefined) {
    throw new NpathsError(`--where expected 'A OP B' with one of = != < <= > >=, got ${display(source)}`);
  }
  const left = new Template(source.slice(0, operator.index).trim(), scope, '--where');
  const right = new Template(source.slice(operator.index + operator[0].length).trim(), scope, '--where');
  if (!source.includes('{')) {
    throw new NpathsError(`--where ${display(source)} has no variable; write variables in braces, as in '{size}>1M'`);
  }
  if (/^[<>=]/.test(right.source) && !/\s/.test(source[operator.index + operator[0].length]!)) {
    throw new NpathsError(`--where expected one of the operators = != < <= > >=, got ${display(source)}`);
  }
  const accepted = OPERATORS[operator[0]]!;
  return {
    sides: [left, right],
    holds: (entry) => accepted.includes(compare(left.text(contextOf(entry)), right.text(contextOf(entry)))),
  };
}

function compare(left: string, right: string): number {
  const leftNumber = parseQuantity(left);
  const rightNumber = parseQuantity(right);
  if (leftNumber && rightNumber) return compareQuantities(leftNumber, rightNumber);
  return Buffer.compare(toBytes(left), toBytes(right));
}
