import { plural } from '@npaths/core/internal';

const SIZE = /^(\S*?\d) *(?:(kilo|mega|giga|tera)?bytes?|([kmgtpe])(b|ib?)?|b)?$/i;
const POWERS = 'kmgtpe';
const UNITS = ['kB', 'MB', 'GB', 'TB', 'PB'];

/** An exact number, of any length. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function parseNumber(text: string): Fraction | undefined {
  const [, whole, decimals = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  return whole === undefined
    ? undefined
    : { numerator: BigInt(whole + decimals), denominator: 10n ** BigInt(decimals.length) };
}

/** Reads `500`, `1,000,000`, `2 MB`, `.5G` or `3 megabytes`. As in GNU's tools, `10K` and `10KiB` are 10,240, and `10KB` is 10,000. */
export function parseSize(text: string): Fraction | undefined {
  const [, digits = '', word, letter = word?.[0], suffix = word && 'b'] = SIZE.exec(text) ?? [];
  // To GNU a lone `b` means blocks of 512. To half the world, 1.500 is fifteen hundred and 1,500 MB one and a half.
  if (/\d *b$/.test(text) || (letter === undefined && /^[1-9]\d{0,2}\.\d{3}$/.test(digits))) return undefined;
  const isGrouped =
    /^\d{1,3}(?:_\d{3})+$/.test(digits) || (letter === undefined && /^\d{1,3}(?:,\d{3})+$/.test(digits));
  const number = parseNumber(isGrouped ? digits.replace(/\D/g, '') : digits.replace(/^\./, '0.'));
  const base = suffix?.toLowerCase() === 'b' ? 1000n : 1024n;
  const unit = letter === undefined ? 1n : base ** BigInt(POWERS.indexOf(letter.toLowerCase()) + 1);
  return number && { ...number, numerator: number.numerator * unit };
}

/** A size in whole bytes. */
export function parseBytes(text: string): number | undefined {
  const size = parseSize(text);
  return size && Number(size.numerator / size.denominator);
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
