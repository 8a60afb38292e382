import { isDigit, lastNumber, Padding, padNumber, sequenceKey } from '@npaths/kit/numbers';
import { splitPath, withoutTrailingSlash, type Path } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import { countableLength, cursorAt } from '../detect/names/cursor.js';
import { textPattern } from '../sequence/pattern.js';
import { calendarColumns } from '../detect/readers/columns.js';
import { numberCounter } from '../detect/readers/number.js';
import type { Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';
import { sortNumbers } from '../sequence/values.js';

export const MAX_RECENT = 4;
export const MAX_EXACT_DIGITS = 15;
const SAMPLE_SIZE = 64;
const MIGHT_BE_DATE_OR_SIGN = /(?<!\d)(?:19|20)\d\d|(?:^|[._])-$/;

/** The paths with the same text around their last number. Most long lists are a few of these, and keep no strings. */
export class Family {
  readonly prefix: Path;
  private values: Float64Array = new Float64Array(2);
  private widths: Uint8Array = new Uint8Array(2);
  private count = 0;

  constructor(
    readonly dir: Path,
    readonly head: Path,
    readonly tail: Path,
  ) {
    this.prefix = dir + head;
  }

  /** Takes the path if it belongs here. */
  take(path: Path): boolean {
    const start = this.prefix.length;
    const end = path.length - this.tail.length;
    if (end <= start || end - start > MAX_EXACT_DIGITS) return false;
    if (!hasAt(path, this.prefix, 0) || !hasAt(path, this.tail, end)) return false;
    let value = 0;
    for (let at = start; at < end; at++) {
      const code = path.charCodeAt(at);
      if (!isDigit(code)) return false;
      value = value * 10 + code - 0x30;
    }
    this.add(value, end - start);
    return true;
  }

  add(value: number, width: number): void {
    if (this.count === this.values.length) this.grow();
    this.values[this.count] = value;
    this.widths[this.count++] = width;
  }

  pathAt(index: number): Path {
    return this.prefix + padNumber(this.values[index]!, this.widths[index]!) + this.tail;
  }

  paths(): Path[] {
    return Array.from({ length: this.count }, (_, index) => this.pathAt(index));
  }

  /** The fast way to what `readNames` finds for a family on its own. Gives nothing where another reader may apply. */
  asPlainSequence(settings: Settings): Sequence | undefined {
    if (this.count < 2 || settings.prefersDates || MIGHT_BE_DATE_OR_SIGN.test(this.head)) return undefined;
    const values = sortNumbers(this.values.slice(0, this.count));
    if (values.length < 2 || this.mayBeDates(values, settings)) return undefined;
    const firstMember = this.pathAt(this.values.indexOf(values[0]!));
    // Its number may be part of a hash, or a total.
    const { text } = cursorAt(firstMember);
    if (text[this.prefix.length] === '#') return undefined;
    const pattern = textPattern(this.prefix, this.tail);
    return { firstMember, pattern, counter: numberCounter(this.padding()), values, notes: [] };
  }

  private mayBeDates(values: Float64Array, settings: Settings): boolean {
    // Within one hundred, a calendar with no year in front counts as numbers do.
    if (values.at(-1)! < 100_000 && Math.floor(values[0]! / 100) === Math.floor(values.at(-1)! / 100)) return false;
    const size = Math.min(SAMPLE_SIZE, this.count);
    const sample = Array.from({ length: size }, (_, index) => this.pathAt(Math.floor((index * this.count) / size)));
    // Dates may have numbers of another length among them.
    const alike = sample.filter(({ length }) => length === sample[size >> 1]!.length);
    return (
      calendarColumns(
        alike.map((path) => cursorAt(path, this.prefix.length)),
        settings,
      ).length > 0
    );
  }

  private padding(): Padding {
    const limits = Float64Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, width) =>
      width < 2 ? 0 : 10 ** (width - 1),
    );
    // For each width, how many have no leading zero, and how many have one.
    const counts = new Uint32Array(2 * limits.length);
    const { values, widths } = this;
    for (let index = 0; index < this.count; index++)
      counts[2 * widths[index]! + (values[index]! < limits[widths[index]!]! ? 1 : 0)]!++;
    const padding = new Padding();
    counts.forEach((count, index) => count > 0 && padding.addWidth(index >> 1, index % 2 === 1, count));
    return padding;
  }

  private grow(): void {
    const [values, widths] = [new Float64Array(this.count * 4), new Uint8Array(this.count * 4)];
    values.set(this.values);
    widths.set(this.widths);
    [this.values, this.widths] = [values, widths];
  }
}

/** Sorts the paths of a list into families as they come. */
export class Families {
  /** The paths that have no number, or too long a one. */
  readonly others: Path[] = [];
  private readonly byKey = new Map<string, Family>();
  private readonly recent: Family[] = [];

  get all(): Family[] {
    return [...this.byKey.values()];
  }

  add(path: Path): void {
    const { recent } = this;
    for (let index = 0; index < recent.length; index++) if (recent[index]!.take(path)) return;
    const trimmed = withoutTrailingSlash(path);
    const family = this.familyOf(trimmed);
    if (family === undefined) return void this.others.push(trimmed);
    family.take(trimmed);
    if (recent.unshift(family) > MAX_RECENT) recent.pop();
  }

  /** The family that takes this path, which is made if it is the first. */
  familyOf(path: Path): Family | undefined {
    const { dir, name } = splitPath(path);
    const number = lastNumber(name, countableLength(name));
    if (number === undefined || number.digits.length > MAX_EXACT_DIGITS) return undefined;
    return getOrAdd(this.byKey, `${dir}/${sequenceKey(number)}`, () => new Family(dir, number.head, number.tail));
  }
}

/** Twice as fast as `startsWith` on the slices that a list is cut into. */
function hasAt(text: string, part: string, start: number): boolean {
  for (let at = 0; at < part.length; at++) if (text.charCodeAt(start + at) !== part.charCodeAt(at)) return false;
  return true;
}
