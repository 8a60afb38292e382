import type { Path } from '@npaths/core/internal';
import { isPadded, type NumberedName } from './digits.js';

/** Equal for the names of one folder that belong to one sequence: those with the same text around their number. */
export function sequenceKey({ head, tail }: NumberedName): Path {
  return `${head}/${tail}`;
}

/** Works out how a sequence is padded from the way that its members are written. */
export class Padding {
  private readonly paddedCounts = new Map<number, number>();
  private shortestUnpadded = Infinity;

  add(digits: string): void {
    this.addWidth(digits.length, isPadded(digits));
  }

  addWidth(width: number, hasLeadingZero: boolean, count: number = 1): void {
    if (hasLeadingZero) this.paddedCounts.set(width, (this.paddedCounts.get(width) ?? 0) + count);
    else this.shortestUnpadded = Math.min(this.shortestUnpadded, width);
  }

  /** The commonest padded width, the wider on a tie, or 0 if no member has a leading zero. */
  get width(): number {
    const [commonest] = [...this.paddedCounts].sort(
      ([width, count], [otherWidth, otherCount]) => otherCount - count || otherWidth - width,
    );
    return commonest?.[0] ?? 0;
  }

  /** A number that has outgrown the width does not count as different. */
  get isMixed(): boolean {
    return this.paddedCounts.size > 1 || this.shortestUnpadded < this.width;
  }
}
