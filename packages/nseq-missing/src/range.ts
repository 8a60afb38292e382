import { display, NpathsError } from '@npaths/core/internal/paths';
import { firstDayOf, monthOf, parseDate, type Unit } from './calendar.js';
import type { Options } from './cli.js';
import type { Sequence } from './sequence.js';

type End = 'first' | 'last';

const ENDS = ['first', 'last'] as const;
const INTEGER = /^[-+]?\d+$/;

/** `--first`, `--last` and `--step`. A date bounds the dated sequences, and a number the others. */
export class Range {
  readonly step: bigint;

  constructor(private readonly options: Options) {
    this.step = BigInt(options.step ?? 1);
    for (const end of ENDS) {
      const text = options[end];
      if (text === undefined || INTEGER.test(text) || parseDate(text)) continue;
      throw new NpathsError(`--${end} expected a number or a date such as 2024-01-31, got ${display(text)}`);
    }
  }

  checkFits(sequences: readonly Sequence[]): void {
    const units = [...new Set(sequences.map(({ unit }) => unit))];
    for (const end of ENDS) {
      const text = this.options[end];
      if (text === undefined || units.some((unit) => this.bound(end, unit) !== undefined)) continue;
      throw new NpathsError(
        `--${end} ${text} does not fit names that count ${units.join('s or ')}s; --as number or --as date changes that`,
      );
    }
    for (const unit of units) {
      const [first, last] = ENDS.map((end) => this.bound(end, unit));
      if (first !== undefined && last !== undefined && first > last)
        throw new NpathsError('--first comes after --last');
    }
  }

  bound(end: End, unit: Unit): bigint | undefined {
    const text = this.options[end];
    if (text === undefined) return undefined;
    if (unit === 'number') return INTEGER.test(text) ? BigInt(text) : undefined;
    const date = parseDate(text);
    if (date === undefined) return undefined;
    if (date.unit === unit) return BigInt(date.value);
    if (unit === 'month') return BigInt(monthOf(date.value));
    return BigInt(end === 'first' ? firstDayOf(date.value) : firstDayOf(date.value + 1) - 1);
  }
}
