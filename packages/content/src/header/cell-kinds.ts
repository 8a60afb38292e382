/** `missing` is an empty cell, or a usual way to write one or a failed calculation. */
export type CellKind = 'missing' | 'number' | 'date' | 'text';

const MAX_VALUE_LENGTH = 40;
const MISSING = /^(?:[-.?*]*|#?n\/?a|nan|null|none|[-+]?inf(?:inity)?|#[a-z/0]+[!?])$/i;
const TIME = String.raw`\d\d?:\d\d[\d:. +-]*(?:[ap]m|z|utc)?`;
const DAY = [
  String.raw`\d+(?:[-/]\d+){1,2}`,
  String.raw`\d\d?\.\d\d?\.(?:\d{2}|\d{4})?`,
  String.raw`\d{4}\.\d\d?\.\d\d?\.?`,
  String.raw`\d\d?[-/ .]+\p{L}{3,9}[-/ .,]+\d{1,4}`,
  String.raw`\p{L}{3,9}\.? \d\d?, \d{4}`,
].join('|');
const DATE = new RegExp(`^(?:(?:${DAY})(?:[T ,]+${TIME})?|${TIME})$`, 'iu');
// A currency sign in a code page is read as a lone surrogate.
const SIGN = String.raw`[-+−($¢-¥₠-₿\udc80-\udcff ]{0,3}`;
const UNIT = String.raw`[-%)$¢-¥₠-₿\udc80-\udcff\s]{0,3}(?: [A-Z]{2,3})?`;
const NUMBER = new RegExp(String.raw`^${SIGN}\.?\d[\d\s.,']*(?:[eE][-+]?\d+)?${UNIT}$`);

export function kindOf(cell: string = ''): CellKind {
  if (cell.trim().length >= MAX_VALUE_LENGTH) return 'text';
  // This form turns full-width digits and signs into plain ones.
  const text = cell.trim().normalize('NFKC');
  if (MISSING.test(text)) return 'missing';
  if (!/\d/.test(text)) return 'text';
  return DATE.test(text) ? 'date' : NUMBER.test(text) ? 'number' : 'text';
}

/** A number, an amount, a date or a time. */
export function isValue(cell: string): boolean {
  const kind = kindOf(cell);
  return kind === 'number' || kind === 'date';
}
