import { isDigit, padNumber } from '@npaths/kit/numbers';
import type { Path } from '@npaths/core/internal/paths';

const MAX_EXACT_DIGITS = 15;
export const ZERO = 0x30;

/** Paths with the same text around one number, and one padding. Most long lists are a few of these, and keep no strings. */
export class Family {
  readonly values: number[] = [];
  /** 0 if no member has a leading zero. */
  width = 0;
  private shortest = MAX_EXACT_DIGITS;

  constructor(
    readonly head: Path,
    readonly tail: Path,
  ) {}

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
    this.values.push(value);
    return true;
  }

  pathOf(value: number): Path {
    return this.head + padNumber(value, this.width) + this.tail;
  }
}
