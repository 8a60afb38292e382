export const BOM = '\ufeff';

export const utf16le = (text: string) => Buffer.from(BOM + text, 'utf16le');

export const utf16be = (text: string) => utf16le(text).swap16();

/** The ways in which people's tools save one table, given with commas and LF. */
export const SAVED_AS: Record<string, (csv: string) => Buffer> = {
  plain: (csv) => Buffer.from(csv),
  'BOM and CRLF': (csv) => Buffer.from(BOM + csv.replaceAll('\n', '\r\n')),
  'UTF-16 with tabs': (csv) => utf16le(csv.replaceAll(',', '\t').replaceAll('\n', '\r\n')),
  'big-endian UTF-16': utf16be,
  semicolons: (csv) => Buffer.from(csv.replaceAll(',', ';')),
  'a sep= line': (csv) => Buffer.from(`sep=;\n${csv.replaceAll(',', ';')}`),
  'blank rows': (csv) => Buffer.from(`\n${csv.replace('\n', '\n,\n')}\n`),
  'quotes round everything': (csv) => Buffer.from(csv.replace(/[^,\n]+/g, '"$&"')),
  'headings in capitals with spaces': (csv) =>
    Buffer.from(csv.replace(/^.*/, (header) => ` ${header.toUpperCase().replaceAll(',', ' , ')} `)),
  'no last newline': (csv) => Buffer.from(csv.trimEnd()),
};
