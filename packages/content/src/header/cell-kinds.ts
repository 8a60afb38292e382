/** `missing` is an empty cell, or a usual way to write one or a failed calculation. */
export type CellKind = 'missing' | 'number' | 'date' | 'text';

const MAX_VALUE_LENGTH = 40;
const MISSING = /^(?:[-.?*_]*|#?n[/.]?[ad]\.?|nan|null|none|unknown|missing|[-+]?inf(?:inity)?|#[a-z/0]+[!?])$/i;
const TIME = String.raw`\d\d?:\d\d[\d:., +-]*(?:[ap]m|z|[a-z]{2,3}t|utc)?`;
// Anything but ASCII may be a letter of a month's name, or a currency sign.
const MONTH = String.raw`[a-z\x80-\uffff]{3,9}\.?`;
const DAY = [
  String.raw`\d+(?:[-/]\d+){1,2}`,
  String.raw`\d\d?\. ?\d\d?\. ?(?:\d{2}|\d{4})?`,
  String.raw`\d{4}[.年] ?\d\d?[.月] ?\d\d?[.日]?`,
  String.raw`\d\d?[-/ .]*${MONTH}[-/ ,]*\d{1,4}`,
  String.raw`(?:${MONTH},? )?${MONTH} \d\d?,? \d{4}`,
].join('|');
const DATE = new RegExp(`^(?:(?:${DAY})(?:[T ,_]+${TIME})?|${TIME})$`, 'i');
const SIGNS = String.raw`$¢-¥₠-₿\udc80-\udcff`;
const NUMBER = new RegExp(
  String.raw`^[-+−(<>${SIGNS} ]{0,3}\.?\d[\d\s.,']*(?:[eE][-+]?\d+)?[-%)${SIGNS}\s]{0,3}(?: [A-Z]{2,3})?$`,
);
const UNIT_SYMBOL = String.raw`[kmcnuMG]?(?:s|m|g|l|L|V|A|W|Wh|Pa|Hz|J|N|B|mol)|[CFKh]|hPa|m?bar|pp[mb]|psi|rpm|dB|ft|lbs?`;
const UNIT_WORD = String.raw`deg.*|sec(?:ond)?s?|min(?:ute)?s?|hours?|days?|years?|met(?:er|re)s?|percent|USD|EUR|GBP`;
const UNIT = new RegExp(
  String.raw`^(?:[[(].*[\])]|.{0,8}[%°µμ^²³].{0,8}|(?:${UNIT_SYMBOL}|${UNIT_WORD})\d?(?:[/ ].{1,8})?)$`,
);

export function cellKindOf(cell: string = ''): CellKind {
  if (cell.trim().length >= MAX_VALUE_LENGTH) return 'text';
  // This form turns full-width digits and signs into plain ones.
  const text = cell.trim().normalize('NFKC');
  if (MISSING.test(text)) return 'missing';
  if (!/\d/.test(text)) return 'text';
  return DATE.test(text) ? 'date' : NUMBER.test(text) ? 'number' : 'text';
}

/** A number, an amount, a date or a time. */
export function isValue(cell: string): boolean {
  const kind = cellKindOf(cell);
  return kind === 'number' || kind === 'date';
}

export function isUnit(cell: string): boolean {
  return UNIT.test(cell.trim());
}
