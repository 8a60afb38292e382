import { parseDuration, SECOND_MS } from '../numbers/duration.js';
import { compareQuantities, parseQuantity } from '../numbers/size.js';
import { causeOf, display, NpathsError, toBytes } from '@npaths/core/internal/paths';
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
  const readLeft = compileSide(left, right, source);
  const readRight = compileSide(right, left, source);
  return { sides: [left, right], holds: (entry) => accepted.includes(compare(readLeft(entry), readRight(entry))) };
}

/** What is compared with `{age}` is a length of time, and is turned into seconds. A date is compared with no such thing. */
function compileSide(side: Template, other: Template, source: string): (entry: Entry) => string {
  const read = (entry: Entry): string => side.text(contextOf(entry));
  if (other.soleVariable?.kind === 'date' && parseDuration(side.source) !== undefined) {
    throw new NpathsError(
      `--where ${display(source)} compares a date with a length of time; use {age}, as in '{age}<${side.source.replace(/^[-+]/, '')}' for newer files`,
    );
  }
  if (other.soleVariable?.name !== 'age' || side.uses('age')) return read;
  if (side.hasVariables) return (entry) => toSeconds(read(entry));
  try {
    const seconds = toSeconds(side.source);
    return () => seconds;
  } catch (error) {
    throw new NpathsError(`--where ${display(source)}: ${causeOf(error)}`);
  }
}

function toSeconds(text: string): string {
  const milliseconds = text === '0' ? 0 : parseDuration(text);
  if (milliseconds !== undefined) return String(milliseconds / SECOND_MS);
  throw new Error(`expected a length of time in w, d, h, m or s for {age}, such as 30d or 1h30m, got ${display(text)}`);
}

function compare(left: string, right: string): number {
  const leftNumber = parseQuantity(left);
  const rightNumber = parseQuantity(right);
  if (leftNumber && rightNumber) return compareQuantities(leftNumber, rightNumber);
  return Buffer.compare(toBytes(left), toBytes(right));
}
