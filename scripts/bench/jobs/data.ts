// Shell code that makes data, and checks results.

export const scaled = (size: number, scale: number): number => Math.max(1, Math.round(size * scale));

export const count = (value: number): string => value.toLocaleString('en');

export const bytes = (value: number): string => (value >= 1e9 ? `${value / 1e9} GB` : `${Math.round(value / 1e6)} MB`);

/** Log lines of about 70 bytes, up to an exact size. */
export function logFile(path: string, size: number): string {
  const line = '2024-01-31T12:00:00Z worker-%d request %d took %d ms at /api/v1/items\\n';
  return `awk 'BEGIN { for (i = 0; i < 100000; i++) printf "${line}", i % 16, i * 7, i % 997 }' > ../seed
    while cat ../seed; do :; done | head -c ${size} > ${path}`;
}

/** Every fifth row has a quoted field with a comma. */
export function csvFile(path: string, rows: number, keys: number = 50): string {
  const note = '(i % 5 ? "plain note" : "\\"a note, quoted\\"")';
  return `awk 'BEGIN { print "id,key,amount,date,note"
    for (i = 1; i <= ${rows}; i++) printf "%d,key%d,%.2f,2024-01-%02d,%s\\n", i, i * 7919 % ${keys}, i / 7, i % 28 + 1, ${note} }' > ${path}`;
}

export const emptyFolder = 'find . -mindepth 1 -delete';

export const hasLines = (command: string, lines: number): string => `test "$(${command} | wc -l)" = ${lines}`;

export const printsLines = (lines: number): string => hasLines('cat ../out', lines);
