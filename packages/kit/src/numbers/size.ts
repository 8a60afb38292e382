import { plural } from '@npaths/core/internal/paths';

const SIZE = /^(-?)(\d+)(?:\.(\d+))?(?:([kmgtpe])(b|ib)?|b)?$/i;
const POWERS = 'kmgtpe';
const UNITS = ['kB', 'MB', 'GB', 'TB', 'PB'];

/** An exact number, of any length. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Reads a number, or a size as GNU writes it: `10K` and `10KiB` are 10,240, `10KB` is 10,000. */
export function parseQuantity(text: string): Fraction | undefined {
  const match = SIZE.exec(text);
  // To GNU a lone `b` means blocks of 512, and to most people bytes, so it is not taken as either.
  if (match === null || /\db$/.test(text)) return undefined;
  const [, sign, whole, decimals = '', prefix, suffix] = match;
  const base = suffix?.toLowerCase() === 'b' ? 1000n : 1024n;
  const unit = prefix === undefined ? 1n : base ** BigInt(POWERS.indexOf(prefix.toLowerCase()) + 1);
  return { numerator: BigInt(`${sign}${whole}${decimals}`) * unit, denominator: 10n ** BigInt(decimals.length) };
}

/** Also reads what people type: `2 MB`, `.5G`, `2Mi`, `500 bytes`, `3 megabytes` and `1,000,000`. */
export function parseTypedQuantity(text: string): Fraction | undefined {
  const [, number = '', unit = ''] = /^(-?[\d.,_]+) *([a-z]*)$/i.exec(text) ?? [];
  const symbol = unit
    .replace(/^(kilo|mega|giga|tera)?bytes?$/i, (_, prefix: string = '') => `${prefix.charAt(0)}B`)
    .replace(/^.i$/, '$&B');
  // Half the world reads 1,500 MB as one and a half, which makes no sense for a count of bytes.
  const isGrouped =
    /^\d{1,3}(?:_\d{3})+$/.test(number) || (/^\d{1,3}(?:,\d{3})+$/.test(number) && ['', 'B'].includes(symbol));
  return parseQuantity((isGrouped ? number.replace(/\D/g, '') : number.replace(/^\./, '0.')) + symbol);
}

export function compareQuantities(one: Fraction, other: Fraction): number {
  return Math.sign(Number(one.numerator * other.denominator - other.numerator * one.denominator));
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return plural(Math.floor(bytes), 'byte');
  // The factor makes 999,990 bytes read 1.0 MB, and not 1000.0 kB.
  const power = Math.min(Math.floor(Math.log10(bytes * 1.00005) / 3), UNITS.length);
  return `${(bytes / 1000 ** power).toFixed(1)} ${UNITS[power - 1]}`;
}
