import { findColumn, isBlankRecord, isColumnNumber, splitFields, withoutLineEnd } from '@npaths/core/internal/content';
import { detached, display, NpathsError, pathError } from '@npaths/core/internal/paths';
import type { Part } from '../parts.js';
import type { Body } from './body.js';
import { Sorter } from './sorter.js';

export async function splitByColumn({ records, names, parts, warn }: Body, wanted: string): Promise<void> {
  const { text, delimiter = ',' } = records;
  if (names === undefined && !isColumnNumber(wanted)) {
    throw new NpathsError(`--by-column expected a column number, as there is no header, got ${display(wanted)}`);
  }
  if (names?.length === 0) return;
  const column = names ? findColumn(names, wanted, text.path) : Number(wanted) - 1;
  const byKey = new Map<string, Part>();
  const sorter = new Sorter(parts);
  let hasColumn = names !== undefined;
  await records.forEach((bytes, start, end) => {
    const record = withoutLineEnd(text.decode(bytes, start, end));
    if (isBlankRecord(record, delimiter)) return;
    const field = splitFields(record, delimiter, column + 1)[column];
    hasColumn ||= field !== undefined;
    let part = byKey.get(field ?? '');
    if (part === undefined) {
      part = parts.add(detached(field ?? ''));
      byKey.set(part.key!, part);
    }
    sorter.add(part, bytes, start, end);
  });
  sorter.flush();
  if (!hasColumn && byKey.size > 0)
    throw pathError(text.path, `no record has a column ${wanted}; is --delimiter needed?`);
  if (parts.list.some(({ key }) => !key!.isWellFormed()))
    warn('some keys are not UTF-8, and nor are their names; --encoding names the code page');
}
