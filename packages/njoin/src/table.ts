import {
  declaredDelimiter,
  describeTitle,
  detectLayout,
  readHeaderRecords,
  readTableHeader,
  Records,
  refuseCrLineEnds,
  splitFields,
  withoutLineEnd,
} from '@npaths/core/internal/content';
import { pathError } from '@npaths/core/internal/paths';
import type { Member, Reader } from './reader.js';
import type { MemberText } from './transcode.js';

/** A member whose header has been read. */
export interface Table {
  readonly text: MemberText;
  readonly records: Records;
  /** The header's records, without a title that is to be skipped. */
  readonly header: readonly Buffer[];
  /** None for a file that is empty. */
  readonly names: readonly string[];
  split(record: string): string[];
  close(): void;
}

export async function openCsv(member: Member, reader: Reader): Promise<Table> {
  const { 'header-lines': lines, 'skip-title': skipsTitle } = reader.options;
  const text = await reader.open(member);
  const layout = detectLayout(text, reader.delimiter);
  if (layout.title !== undefined && lines === undefined && !skipsTitle) {
    throw pathError(text.path, `${describeTitle(layout)}, or drop it with --skip-title`);
  }
  const records = new Records(text, layout.delimiter);
  const { header, names } = await readTableHeader(records, layout, lines);
  const kept =
    lines === undefined
      ? header.filter((_, index) => index === layout.namesAt || (index === 0 && layout.declaresDelimiter))
      : header;
  const isEmpty = names.every((name) => name.trim() === '');
  return {
    text,
    records,
    header: kept,
    names: isEmpty ? [] : names,
    split: (record) => splitFields(record, layout.delimiter),
    close: () => text.close(),
  };
}

/** Lines, of which the first `headerLines` are the header. Fields are split at tabs if the first line has one. */
export async function openLines(
  member: Member,
  reader: Reader,
  headerLines: number,
): Promise<Table & { separator: string }> {
  const text = await reader.open(member);
  refuseCrLineEnds(text);
  const records = new Records(text);
  const skipped = reader.options['skip-title'] ? detectLayout(text, reader.delimiter).namesAt : 0;
  await readHeaderRecords(records, skipped);
  const isDeclared = headerLines === 1 && skipped === 0 && declaredDelimiter(text) !== undefined;
  const header = await readHeaderRecords(records, headerLines + Number(isDeclared));
  const firstLine =
    header.length > 0 ? text.decode(header.at(-1)!) : (/^.*\S.*/m.exec(text.decode(text.sample))?.[0] ?? '');
  const separator = reader.delimiter ?? (firstLine.includes('\t') ? '\t' : ' ');
  const split = (line: string): string[] =>
    separator === ' ' ? line.split(/[ \t]+/).filter(Boolean) : line.split(separator);
  return {
    text,
    records,
    header,
    names: firstLine === '' ? [] : split(withoutLineEnd(firstLine)),
    separator,
    split,
    close: () => text.close(),
  };
}

/** Calls `visit` with the fields of each record that is not blank. */
export function forEachRow(table: Table, visit: (fields: string[]) => void, isWanted?: () => boolean): Promise<void> {
  const { records, text } = table;
  return records.forEach((bytes, start, end) => {
    const fields = table.split(withoutLineEnd(text.decode(bytes, start, end)));
    if (fields.some((field) => field.trim() !== '')) visit(fields);
  }, isWanted);
}

/** Refuses a row that has more cells than there are columns, since they would land under another heading. */
export function checkWidth({ text, names }: Table, fields: readonly string[]): void {
  if (fields.length <= names.length || fields.slice(names.length).every((field) => field === '')) return;
  const start = fields.slice(0, 3).join(' ').slice(0, 60);
  throw pathError(
    text.path,
    `the row that starts "${start}" has ${fields.length} fields, but the header has ${names.length}; check its quoting and --delimiter`,
  );
}
