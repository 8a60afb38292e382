import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BOM, SAVED_AS, utf16be, utf16le } from '#support/encodings';
import { Sandbox } from '#support/sandbox';

const members = (contents: readonly (string | Buffer)[]) =>
  new Sandbox(Object.fromEntries(contents.map((content, index) => ['abcde'[index], content])));

test.for([
  ['', ['a', `${BOM}b\n`], `a${BOM}b\n`],
  ['--lines', ['', `${BOM}a\r\nb`, '', `${BOM}c`, ''], `${BOM}a\r\nb\r\nc`],
  ['--lines', ['a', gzipSync('b'), utf16be('é')], 'a\nb\né'],
  ['--lines --encoding windows-1252', ['é\n', 'caf\udce9 \udc80'], 'é\ncafé €'],
  ['--header', ['h', '', `${BOM}h\r\n1`, 'h\n2\n'], 'h\n1\n2\n'],
  ['--header-lines 2', ['t\nh\n1\n', 't\nh\n2\n'], 't\nh\n1\n2\n'],
  ['--drop-header', ['h\n1', 'other\n2\n'], '1\n2\n'],
  ['--csv', ['a,b\n1,2', 'a,b\r\n"3" ,4\r\n', 'B ;a\r\n"x,y";"5"\r\n\r\n'], 'a,b\n1,2\n"3" ,4\r\n5,"x,y"\n'],
  ['--csv', ['a,a,b\n1,2,3\n', 'b,a,a\n6,4,5\n'], 'a,a,b\n1,2,3\n4,5,6\n'],
  ['--csv --union', ['sep=;\r\na;b\r\n1;2\r\n', 'c,a\n"x\ny",3\n'], 'sep=;\r\na;b;c\r\n1;2;\r\n3;;"x\ny"\r\n'],
  ['--csv --skip-title', ['a,b\n1,2\n', 'Report\n\nb;a\n4;3\n5;6\n'], 'a,b\n1,2\n3,4\n6,5\n'],
  [
    '--on 1',
    ['5 a\n 18  b\n7 c\n', '18 x\n18 y\n5 z\n', '18 !\n18 ?\n5 .\n'],
    '5 a z .\n18 b x !\n18 b x ?\n18 b y !\n18 b y ?\n',
  ],
  ['--on 2 --join left', ['a b\t1\r\nc\t2\r\n', 'x\t1\ty\n'], '1\ta b\tx\ty\r\n2\tc\t\t\r\n'],
  ['--csv --on b --header-lines 2', ['x,,y\na,b,c\n1,2,3\n', 'b,d\n,kg\n2,4\n'], 'b,a,c,d\n2,1,3,4\n'],
  ['--on id', ['id n\n1 a\n', 'v ID\nx 1\n'], 'id n v\n1 a x\n'],
  [
    '--on id --csv --join outer',
    ['id,n\n1,"a,b"\n2\n', 'v;id\nx;2\ny;3\n', 'id,w\n4,z\n3,q\n'],
    'id,n,v,w\n1,"a,b",,\n2,,x,\n3,,y,q\n4,,,z\n',
  ],
  ['--on 1 --encoding latin1', ['é a\n', '\udce9 b\n'], 'é a b\n'],
  ['--paste', ['1\r\n2\r\n', '', 'x'], '1\t\tx\r\n2\t\t\r\n'],
  ['--paste --delimiter ,', ['1\n', '2\n'], '1,2\n'],
] as const)('njoin %s, case %#', async ([args, contents, expected]) => {
  const box = members(contents);
  for (const NPATHS_BLOCK_BYTES of ['1', undefined])
    expect(await box.ok(`njoin ${args} *`, { env: { NPATHS_BLOCK_BYTES } })).toBe(expected);
});

test.for(Object.entries(SAVED_AS))('a member saved as %s gives the same rows', async ([, save]) => {
  const box = members(['id,city\n1,Oslo\n', save('city,id\nÅrhus,1\n')]);
  expect(await box.ok('njoin --csv a b')).toBe('id,city\n1,Oslo\n1,Århus\n');
  expect(await box.ok('njoin --csv --on id a b | tail -n +2')).toBe('1,Oslo,Århus\n');
});

test("the output has the first file's encoding, and is compressed if its name says so", async () => {
  const box = members([utf16le('h\r\n1'), 'h\né\n']);
  await box.ok('njoin --header -o out.gz a b');
  expect(gunzipSync(box.bytes('out.gz'))).toEqual(utf16le('h\r\n1\r\né\n'));
});

test('members may be pipes, which are neither read twice nor reordered', async () => {
  expect(
    await members(['h\n3\n']).ok(`printf 'h\\n4\\n' | njoin --csv <(printf 'h\\n1\\n') <(printf 'h\\n2\\n') a -`),
  ).toBe('h\n1\n2\n3\n4\n');
});

test.for([
  ['-o x.gz', ['plain'], /plain data/],
  ['--csv', ['h\né\n', 'h\n\udce9\n'], /b: is not UTF-8.*--encoding/],
  ['--header', ['Report\na,b\n1,2\n', 'Report\na,b\n3,4\n'], /--header-lines 2/],
  ['--on 1', ['1,a\n', '1,b\n'], /--csv/],
  ['--csv --on k', ['k\nx\n y\n', 'k\nx\ny\n'], /a: the key ' y' does not match y/],
  ['--on 1', ['x\né\n', 'x\ne\u0301\n'], /differs only in spaces or in the Unicode form/],
] as const)('njoin %s warns', async ([args, contents, message]) => {
  expect(await members(contents).run(`njoin ${args} *`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(message),
  });
});

test.for([
  ['--header', ['a,b\n', 'b,a\n'], /b: its header differs.*--csv/s],
  ['--csv', ['a,b\n', 'a,c\n'], /has c and lacks b.*--union/s],
  ['--csv', ['a,b\n', 'b,a\n1,2,3\n'], /3 fields/],
  ['--csv', ['a,b\n1,"open\n', 'a,b\n'], /line 2/],
  ['--csv', ['a,b\n', 'Report\na,b\n1,2\n'], /--skip-title/],
  ['--lines', [utf16le('a'), '\udce9\n'], /--encoding/],
  ['--lines', ['a', utf16le('abc').subarray(0, -1)], /cut short/],
  ['--lines', ['a', gzipSync('b').subarray(0, 12)], /b: .*truncated/],
  ['--on 1', ['é a\n', '\udce9 b\n'], /--encoding/],
  ['--on id', ['id,a\n', 'id,b\n'], /--csv/],
  ['--on 3', ['1 a\n', '1 b\n'], /no field 3/],
  ['--on 1', ['1 a\n'], /two or more/],
  ['--union', ['a'], /--union needs --csv/],
  ['--lines --encoding klingon', ['a'], /--encoding expected/],
] as const)('njoin %s refuses case %#', async ([args, contents, message]) => {
  await members(contents).refuses(`njoin ${args} -o new/out *`, message);
});

test('--on refuses clearly when its files outgrow memory', async () => {
  const box = new Sandbox({ a: '1 x\n' });
  await box.refuses(
    'NODE_OPTIONS=--max-old-space-size=100 njoin --on 1 a <(seq 5000000)',
    /limit of \d+ MiB; put the largest file first/,
  );
});
