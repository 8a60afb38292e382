import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Sandbox } from '#support/sandbox';

test.for([
  ['Report\nk,v\na,1\n', '--header', /title.*--header-lines 2/],
  ['2024-01-02,5.00\n2024-01-03,6.00\n', '--csv', /looks like a row; use --no-header/],
  ['k\ne\u0301\nx\né\n', '--by-column k', /Unicode form of an accent.*trim\|nfc/],
  ['k,l\nx ,y\nx,y\n', '--by-column k,l', /x_y and 'x _y' differ only in spaces/],
  ['# a\n# b\n#k,v\n', '--csv', /no parts, as all its 3 lines/],
  ['long line\n', '-C 2', /larger than --line-bytes/],
  ['k\n\udce9\n', '--by-column k', /--encoding/],
  ['1\n2\n3\n4\n5', '--record-lines 3', /last record has 2 lines, not 3/],
  ['h\n1\n\n', '--header -C 4', /blank lines at its end are left out/],
  ['a\n', '--at b', /no line matches/],
] as const)('%j with %s gets a warning', async ([source, args, message]) => {
  expect(await new Sandbox({ f: source }).run(`nsplit f ${args}`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(message),
  });
});

test.for([
  ['a,b\n1,"x\ny"\n3,"open\n4,5\n', '--csv -l 1 --into new/folder', /line 4/],
  ['id,city\n1,x\n', '--by-column town', /no column town; its columns are id, city/],
  ['Report,,\na,b,c\n1,2,3\n', '--csv', /--header-lines 2/],
  ['a\nb\n', '-l 1 --to same', /same name/],
  [`k\n${'x'.repeat(300)}\n`, '--by-column k', /on line 2 .*too long.*slice/],
  ['a,b\x1e1,2\x1e3,4', '--csv', /would give no parts/],
  ['2024-01-02,5.00\n', '--csv', /would give no parts.*--no-header/],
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

test('the note of a lost extension names a part that is made', async () => {
  const { stderr } = await new Sandbox({ 'j.txt': 'P1\na\n' }).run(`nsplit --at '^(P.)' --to '{1}' j.txt`);
  expect(stderr).toMatch(/j\.txt becomes P1;/);
});
