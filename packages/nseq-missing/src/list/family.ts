import { padNumber } from '@npaths/kit/numbers';
import { isDigit, type Path } from '@npaths/core/internal';

const MAX_EXACT_DIGITS = 15;
const MIN_TICKED_VALUES = 100;
const MAX_SPAN_PER_VALUE = 16;
export const ZERO = 0x30;

/** Paths with the same text around one number, and one padding. Most long lists are a few of these, and keep no strings. */
export class Family {
  /** 0 if no path has a leading zero. */
  width = 0;
  private readonly numbers: number[] = [];
  private sorted?: Float64Array;
  private shortest = MAX_EXACT_DIGITS;

  constructor(
    readonly head: Path,
    readonly tail: Path,
  ) {}

  /** In ascending order, each once. Ask only when the whole list has been read. */
  get values(): Float64Array {
    return (this.sorted ??= sortNumbers(new Float64Array(this.numbers.splice(0))));
  }

  /** Takes the path if it belongs here. */
  take(path: Path): boolean {
    const [start, end] = [this.head.length, path.length - this.tail.length];
    let value = 0;
    for (let at = start; at < end; at++) {
      if (!isDigit(path.charCodeAt(at))) return false;
      value = value * 10 + path.charCodeAt(at) - ZERO;
    }
    return path.startsWith(this.head) && path.endsWith(this.tail) && this.add(value, end - start, path[start] === '0');
  }

  /** Takes the number if `pathOf` can write it back as it was. */
  add(value: number, width: number, startsWithZero: boolean): boolean {
    if (width < 1 || width < this.width || width > MAX_EXACT_DIGITS) return false;
    if (startsWithZero && width > 1) {
      if (width > this.shortest) return false;
      this.width = width;
    }
    if (width < this.shortest) this.shortest = width;
    this.numbers.push(value);
    return true;
  }

  pathOf(value: number): Path {
    return this.head + padNumber(value, this.width) + this.tail;
  }
}

/** Sorts, and drops repeats. Sequences are mostly dense, and are then sorted by ticking their numbers off. Reuses the array. */
export function sortNumbers(values: Float64Array): Float64Array {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index]! < lowest) lowest = values[index]!;
    if (values[index]! > highest) highest = values[index]!;
  }
  const span = highest - lowest + 1;
  if (values.length >= MIN_TICKED_VALUES && span <= MAX_SPAN_PER_VALUE * values.length)
    return collect(tickOff(values, lowest, span), lowest, values);
  let count = 0;
  for (const value of values.sort()) if (count === 0 || value !== values[count - 1]) values[count++] = value;
  return values.subarray(0, count);
}

// One loop to a function: V8 compiles a long first loop before it has seen the next, and then has to start over.
function tickOff(values: Float64Array, lowest: number, span: number): Uint8Array {
  const isPresent = new Uint8Array(span);
  for (let index = 0; index < values.length; index++) isPresent[values[index]! - lowest] = 1;
  return isPresent;
}

function collect(isPresent: Uint8Array, lowest: number, into: Float64Array): Float64Array {
  let count = 0;
  for (let offset = 0; offset < isPresent.length; offset++)
    if (isPresent[offset] === 1) into[count++] = lowest + offset;
  return into.subarray(0, count);
}
