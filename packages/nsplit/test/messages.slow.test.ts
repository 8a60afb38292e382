import { gzipSync } from 'node:zlib';
import { test } from 'vitest';
import { Sandbox } from '#support/sandbox';

test.for([
  ['a,b\n1,"x\ny"\n3,"open\n4,5\n', '--csv -l 1 --into new/folder', /line 4/],
  ['id,city\n1,x\n', '--by-column town', /no column town; its columns are id, city/],
  ['rent,2000\nfood,20\n', '--csv', /--header-lines 1 if so, or --no-header/],
  ['rent,2000\nfood,20\n', '--header', /--header-lines 1/],
  ['1,a\n2,b\n', '--by-column city', /has no header/],
  ['h\n1\nlong one\n', '--header -C 6', /needs a part of 11 bytes/],
  ['k\n\udce9\n', '--by-column k', /line 2 .*--encoding/],
  ['k\0\n\0', '', /--encoding utf-16le/],
  ['1\n2\n3\n4\n5', '--record-lines 3', /last record has 2 lines, not 3/],
  ['@a\nACGT\n+\nII', '--record-lines 4 --parts 2', /fewer scores than bases/],
  ['k\tv\na\t"x\nb\ty"\n', '--csv', /line 2 .*--no-quotes/],
  ['a\n', '--at b', /no line matches/],
  ['a\nb\n', '-l 1 --to same', /same name/],
  [`k\n${'x'.repeat(300)}\n`, '--by-column k', /on line 2 .*too long.*slice/],
  ['a,b\x1ec,d\x1ee,f', '--csv', /would give no parts/],
  ['PK\x03\x04', '', /zip archive.*-b/],
  ['a\n', '--to a.xlsx', /plain text/],
  ['k\n"a\nb"\n', '--by-column k', /-0/],
  ['a\nb\n', '-l 1 --filter grep a', /--filter grep failed with exit status 1/],
  ['a\n', '--filter no-such-tool', /no-such-tool was not found/],
  [gzipSync('a\n'.repeat(1000)).subarray(0, 30), '-l 1', /f: .*truncated/],
  [Buffer.concat([gzipSync('a\n'), Buffer.from('\0more')]), '-l 1', /other data/],
  [Buffer.from('fd377a585a0000', 'hex'), '', /f: the xz data is truncated/],
  ['x'.repeat(17 * 2 ** 20), '--at x', /16 MiB/],
  ['a'.repeat(15e6), `--at '^(a|b)*$'`, /out of stack/],
  ['k,v\n1,a\n2,b\n3,c,d\n', '--by-column v', /line 4 has 3 fields/],
  ['k\na\nb\n', '--by-column k --to same', /same name/],
  ['a\n', `<(echo a) --to '{lines}'`, /has no \{lines\}/],
  ['a\n', '--round-robin', /--parts/],
  ['a\n', '-n 4', /--parts 4/],
  ['a\n', '-l 0', /--lines expected/],
  ['a\n', '-l 1 -b 1', /--lines and --bytes/],
  ['a\n', 'gone', /gone: does not exist/],
] as const)('refuses case %#', async ([source, args, message]) => {
  await new Sandbox({ f: source }).refuses(`nsplit f ${args}`, message);
});
