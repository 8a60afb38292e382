import { isDigit, lastNumber, Padding, padNumber, sequenceKey } from '@npaths/core/internal/numbers';
import { pathOf, splitPath, type Path } from '@npaths/core/internal/paths';
import { countableLength } from './countable.js';
import type { Sequence } from './sequence.js';

const MAX_RECENT = 4;
const MAX_SPAN_PER_VALUE = 16;
// Twelve digits may be a date and a time.
const MAX_PLAIN_DIGITS = 11;
const MIGHT_BE_DATE_OR_SIGN = /(?<!\d)(?:19|20)\d\d|(?:^|[._])-$/;

/** The paths with the same text around their last number. Most long lists are a few of these. */
export class Family {
  readonly paths: Path[] = [];
  private readonly prefix: Path;
  private readonly values: number[] = [];
  private readonly padding = new Padding();
  private longest = 0;

  constructor(
    readonly dir: Path,
    readonly head: Path,
    readonly tail: Path,
  ) {
    this.prefix = dir + head;
  }

  /** Takes the path if it belongs here, without making a single string. */
  take(path: Path): boolean {
    const start = this.prefix.length;
    const end = path.length - this.tail.length;
    if (end <= start || !hasAt(path, this.prefix, 0) || !hasAt(path, this.tail, end)) return false;
    let value = 0;
    for (let at = start; at < end; at++) {
      const code = path.charCodeAt(at);
      if (!isDigit(code)) return false;
      value = value * 10 + code - 0x30;
    }
    this.paths.push(path);
    this.values.push(value);
    this.padding.addWidth(end - start, end - start > 1 && path.charCodeAt(start) === 0x30);
    this.longest = Math.max(this.longest, end - start);
    return true;
  }

  /** The fast way to what `chooseCounters` finds for a family on its own. Gives nothing where that needs thought. */
  asPlainSequence(): Sequence | undefined {
    if (this.longest > MAX_PLAIN_DIGITS || MIGHT_BE_DATE_OR_SIGN.test(this.head)) return undefined;
    const values = sortWholeNumbers(this.values);
    const lowest = values[0]!;
    if (lowest === values.at(-1) || /^(?:19|20)\d{4}/.test(String(lowest))) return undefined;
    const { width, isMixed } = this.padding;
    return {
      firstMember: splitPath(this.paths[this.values.indexOf(lowest)]!),
      head: this.prefix,
      tail: this.tail,
      unit: 'number',
      values,
      hasMixedPadding: isMixed,
      isGuess: false,
      write: (value) => padNumber(value, width),
    };
  }
}

/** Paths with no number are left out. */
export function collectFamilies(paths: readonly Path[]): Family[] {
  const families = new Map<string, Family>();
  const recent: Family[] = [];
  paths.forEach((path) => {
    for (let index = 0; index < recent.length; index++) if (recent[index]!.take(path)) return;
    const spelled = splitPath(path);
    const number = lastNumber(spelled.name, countableLength(spelled.name));
    if (number === undefined) return;
    const key = `${spelled.dir}/${sequenceKey(number)}`;
    let family = families.get(key);
    if (family === undefined) families.set(key, (family = new Family(spelled.dir, number.head, number.tail)));
    family.take(pathOf(spelled));
    if (recent.unshift(family) > MAX_RECENT) recent.pop();
  });
  return [...families.values()];
}

/** Twice as fast as `startsWith` on the slices that a list is cut into. */
function hasAt(text: string, part: string, start: number): boolean {
  for (let at = 0; at < part.length; at++) if (text.charCodeAt(start + at) !== part.charCodeAt(at)) return false;
  return true;
}

/** Sequences are mostly dense, and are then sorted by ticking their numbers off. That also drops repeats. */
function sortWholeNumbers(values: readonly number[]): Float64Array {
  const lowest = values.reduce((one, other) => (other < one ? other : one));
  const span = values.reduce((one, other) => (other > one ? other : one)) - lowest + 1;
  if (span > MAX_SPAN_PER_VALUE * values.length) return new Float64Array(values).sort();
  const isPresent = new Uint8Array(span);
  values.forEach((value) => (isPresent[value - lowest] = 1));
  const sorted = new Float64Array(values.length);
  let count = 0;
  for (let offset = 0; offset < span; offset++) if (isPresent[offset] === 1) sorted[count++] = lowest + offset;
  return sorted.subarray(0, count);
}
