// Internal: for the npaths commands only, and free to change in any release.
export { BLOCK_BYTES } from './block-pool.js';
export { FileBlocks, Lookahead, mapBlocks, NO_BYTES, withBlocks, type Blocks } from './blocks.js';
export { compressionOfData, compressionOfName } from './compression.js';
export { publish } from './publish.js';
export { Sources, type Source } from './sources.js';
export { Spool } from './spool.js';
export { Staging, type StagedFile } from './staging.js';
export { statIfPossible } from './stat.js';
export { checkTargets } from './targets.js';
export { ByteBuffer } from './text/byte-buffer.js';
export {
  encodingHint,
  findColumn,
  findColumns,
  hasColumn,
  isColumnNumber,
  listColumns,
  looseName,
} from './text/columns.js';
export { CR, LF, parseDelimiter, QUOTE, SPACE, TAB, unquotedDialect, type Dialect } from './text/dialect.js';
export { codePageDecoder, decoderFor, detectEncoding, unitAt, unitBytes, type Encoding } from './text/encoding.js';
export { checkTitle, readHeaderRecords, readTable, warnOfTitle } from './text/header.js';
export { KeyTable, NO_ENTRY } from './text/key-table.js';
export { declaredDelimiter, detectLayout, type LayoutOptions } from './text/layout.js';
export { hasCrLineEnds, withoutLineEnd } from './text/line-ends.js';
export { MAX_RECORD_BYTES, Records, type Prefetcher } from './text/records.js';
export { RowKey, RowKeys } from './text/row-keys.js';
export { createRow, type Row } from './text/row.js';
export { isFilled, usedWidth, type SampleRow } from './text/sample.js';
export { openText, type Text } from './text/text.js';
export { WriteBuffer } from './write-buffer.js';
