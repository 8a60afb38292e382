// Reading and writing content: compression, encodings, records, tables and new files.
export { compressionOfData, compressionOfName, type Compression } from './compression/compression.js';
export { isValue } from './header/cell-kinds.js';
export { findTop } from './header/find-header.js';
export {
  readHeaded,
  readRecords,
  readTable,
  type Headed,
  type Table,
  type TableOptions,
  type TopModel,
} from './header/read-table.js';
export { BLOCK_BYTES, FileBlocks, Lookahead, mapBlocks, NO_BYTES, withBlocks, type Blocks } from './read/blocks.js';
export { Sources, type Source } from './read/sources.js';
export { Spool } from './read/spool.js';
export {
  encodingHint,
  findColumn,
  findColumns,
  hasColumn,
  isColumnNumber,
  listColumns,
  looseName,
} from './table/columns.js';
export { parseDelimiter, unquotedDialect, type Dialect } from './table/dialect.js';
export { KeyTable, NO_ENTRY } from './table/key-table.js';
export { detectLayout, filledCount, hasTableName, isFilled, usedWidth, type SampleRow } from './table/layout.js';
export { forEachFilledRow, forEachLine, refuseUnlessUnicode, withOptionFile } from './table/option-file.js';
export { Records, type RecordStream } from './table/records.js';
export { keyText, RowKey } from './table/row-key.js';
export { parseRow, Row } from './table/row.js';
export { ByteBuffer, copyBytes, WriteBuffer } from './text/byte-buffer.js';
export { EncodingCheck, isUtf8Start } from './text/encoding-check.js';
export {
  codePageDecoder,
  CR,
  decoderFor,
  detectEncoding,
  encodingNamed,
  LF,
  QUOTE,
  SPACE,
  TAB,
  unitAt,
  unitBytes,
  type Encoding,
} from './text/encoding.js';
export { checkTextName, FORMAT_BYTES, formatOfData, type Format } from './text/formats.js';
export type { Scanner } from './text/scanner.js';
export {
  countLines,
  decompressed,
  hasCrLineEnds,
  MAX_RECORD_BYTES,
  NotTextError,
  openText,
  withoutLineEnd,
  type Text,
} from './text/text.js';
export { commonPermissions, type Permissions } from './write/permissions.js';
export { publish } from './write/publish.js';
export { Staging, type StagedFile } from './write/staging.js';
export { checkTargets } from './write/targets.js';
