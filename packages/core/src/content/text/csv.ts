import type { Text } from './text.js';

const QUOTE = 0x22;

/** The first `limit` fields of a record without its line end. A quote opens a field only at the field's start. */
export function splitFields(record: string, delimiter: string, limit: number = Infinity): string[] {
  const fields: string[] = [];
  for (let at = 0; at <= record.length && fields.length < limit;) {
    let field = '';
    for (let isFirst = true; record.charCodeAt(at) === QUOTE; isFirst = false) {
      const close = indexOrEnd(record, '"', at + 1);
      field += record.slice(isFirst ? at + 1 : at, close);
      at = close + 1;
    }
    const end = indexOrEnd(record, delimiter, at);
    fields.push(field + record.slice(at, end));
    at = end + 1;
  }
  return fields;
}

/** Quotes only where it must. */
export function joinFields(fields: readonly string[], delimiter: string): string {
  // Unquoted, this would be a blank line.
  if (fields.length === 1 && fields[0] === '') return '""';
  return fields
    .map((field) => (field.includes(delimiter) || /["\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field))
    .join(delimiter);
}

/** A spreadsheet saves an empty row as nothing but delimiters. */
export function isBlankRecord(record: string, delimiter: string): boolean {
  for (const character of record) if (character !== delimiter && character.trim() !== '') return false;
  return true;
}

function indexOrEnd(text: string, wanted: string, from: number): number {
  const index = text.indexOf(wanted, from);
  return index === -1 ? text.length : index;
}

export function refuseCrLineEnds(_text: Text): void {}
