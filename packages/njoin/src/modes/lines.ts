import { doubtFirstLine, Records, withBlocks, withoutLineEnd } from '@npaths/content';
import { Problems, shown, type Path } from '@npaths/core/internal/paths';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge, Sink } from '../write/sink.js';
import { openLines } from '../read/table.js';
import { TwoPasses } from '../read/two-passes.js';
import { TextWriter } from '../write/writer.js';

// Excel adds columns with no name and no values at the end.
const EMPTY_LAST_COLUMNS = /(?<![,;\t])[,;\t]+$/;

export async function mergeLines(members: readonly Member[], reader: Reader, sink: Sink): Promise<void> {
  const writer = new TextWriter(sink, reader.settings.between);
  for (const member of members) {
    if (!writer.isWanted()) return;
    await withBlocks(await reader.open(member), (text) => {
      writer.startFile(text);
      return writer.copyBytes(new Records(text));
    });
  }
}

/** `--header` and `--drop-header`. */
export async function prepareHeaded(members: readonly Member[], reader: Reader): Promise<Merge> {
  const { 'drop-header': dropsHeader, 'header-lines': lines, 'skip-title': skipsTitle } = reader.options;
  const passes = new TwoPasses(reader, (member) => openLines(member, reader, lines ?? 1));
  const problems = new Problems();
  let first: { path: Path; header: string } | undefined;
  let sureHeader: string | undefined;
  let hasWarned = false;
  for (const member of members) {
    const { text, header: records } = await passes.preview(member);
    if (records.length === 0) continue;
    const header = records
      .map((record) => withoutLineEnd(text.decode(record)).replace(EMPTY_LAST_COLUMNS, ''))
      .join('\n');
    const doubt = lines !== undefined || skipsTitle || header === sureHeader ? undefined : doubtFirstLine(text);
    if (doubt === undefined) sureHeader = header;
    else reader.omitted.set(text.path, 'its first line may be no header');
    if (doubt !== undefined && !hasWarned) reader.warn(text.path, doubt);
    hasWarned ||= doubt !== undefined;
    first ??= { path: text.path, header };
    if (dropsHeader || header === first.header) continue;
    const encoding = (header + first.header).isWellFormed() ? '' : ' One is not UTF-8: --encoding names its code page.';
    problems.add(
      text.path,
      `its header differs from that of ${shown(first.path)}`,
      `--csv matches columns by name.${encoding}`,
    );
  }
  problems.throwIfAny();

  return async (sink) => {
    const writer = new TextWriter(sink, reader.settings.between);
    let needsHeader = !dropsHeader;
    for (const member of members) {
      if (!writer.isWanted()) return;
      await passes.read(member, ({ text, header, records }) => {
        writer.startFile(text);
        if (needsHeader) for (const record of header) writer.record(records, record);
        needsHeader &&= header.length === 0;
        return writer.copyRecords(records);
      });
    }
    writer.flush();
  };
}
