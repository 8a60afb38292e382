// Reading and writing content: compression, encodings, records, tables and new files.
export { BLOCK_BYTES } from './read/block-size.js';
export { FileBlocks, Lookahead, mapBlocks, NO_BYTES, withBlocks, type Blocks } from './read/blocks.js';
export { compressionOfData, compressionOfName } from './compression/compression.js';
export { publish } from './write/publish.js';
export { Sources, type Source } from './read/sources.js';
export { Spool } from './read/spool.js';
export { Staging, type StagedFile } from './write/staging.js';
export { checkTargets } from './write/targets.js';
export { ByteBuffer } from './text/byte-buffer.js';
export {
  encodingHint,
  findColumn,
  findColumns,
  hasColumn,
  isColumnNumber,
  listColumns,
  looseName,
  tidyKey,
} from './table/columns.js';
export { CR, LF, parseDelimiter, QUOTE, SPACE, TAB, unquotedDialect, type Dialect } from './table/dialect.js';
export { codePageDecoder, decoderFor, detectEncoding, unitAt, unitBytes, type Encoding } from './text/encoding.js';
export {
  checkTitle,
  doubtFirstLine,
  readHeaderRecords,
  readTable,
  type Table,
  type TableOptions,
} from './header/read-header.js';
export { KeyTable, NO_ENTRY } from './table/key-table.js';
export { declaredDelimiter, detectLayout, type Layout, type LayoutOptions } from './table/layout.js';
export { hasCrLineEnds, withoutLineEnd } from './text/line-ends.js';
export { MAX_RECORD_BYTES } from './text/sample-size.js';
export { checkTextName } from './text/not-text.js';
export { findDoubt, type Doubt } from './header/doubts.js';
export { Records, type Prefetcher } from './text/records.js';
export { RowKey, RowKeys } from './table/row-keys.js';
export { Row } from './table/row.js';
export { isFilled, usedWidth, type SampleRow } from './table/sample.js';
export { openText, type Text } from './text/text.js';
export { WriteBuffer } from './write/write-buffer.js';
export { countLines } from './text/count-lines.js';
