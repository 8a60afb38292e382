import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BOM, SAVED_AS, utf16le } from '#support/encodings';
import { lines, Sandbox } from '#support/sandbox';

// The source f, the arguments, and the parts in the order printed.
test.for([
  ['a\nb\nc', '-l 2', { f_1: 'a\nb\n', f_2: 'c' }],
  ['', '-l 2', {}],
  ['h\n', '--header', {}],
  [`${BOM}a\nb\n`, '-l 1', { f_1: `${BOM}a\n`, f_2: 'b\n' }],
  [`${BOM}h\r\ni\r\na\r\nb`, '-l 1 --header-lines 2', { f_1: `${BOM}h\r\ni\r\na\r\n`, f_2: `${BOM}h\r\ni\r\nb` }],
  ['a\nb\n', `-l 1 --start 9 --into 'of {total}'`, { 'of 2/f_09': 'a\n', 'of 2/f_10': 'b\n' }],
  ['abcde', '-b 2', { 'f.001': 'ab', 'f.002': 'cd', 'f.003': 'e' }],
  ['h\n1\n2\nlong one\n3', '-C 6 --header', { f_1: 'h\n1\n2\n', f_2: 'h\nlong one\n', f_3: 'h\n3' }],
  ['a\nb\n', '--parts 5', { f_1: 'a\n', f_2: 'b\n' }],
  ['a\nb\na very long line\n', '--parts 2', { f_1: 'a\nb\n', f_2: 'a very long line\n' }],
  ['x\n#a\r\n1\n#b\n#a\n2', `--at '^#(.)$' --drop-match --to '{key}'`, { preamble: 'x\n', a: '1\n2', b: '' }],
  ['#a\n#a\n', `--at '#'`, { f_1: '#a\n', f_2: '#a\n' }],
  ['#../x\n', `--at '#(?<title>.+)' --to '{title}'`, { '_._x': '#../x\n' }],
  ['\n#\n\na \n \r\n\n#\n', `--at '#' --trim`, { f_1: '#\n\na \n', f_2: '#\n' }],
  ['a,b\n1,"x\ny"\n2,5" nail\n', '--csv -l 1', { f_1: 'a,b\n1,"x\ny"\n', f_2: 'a,b\n2,5" nail\n' }],
  ['sep=|\na|b\n1|2\n', '--csv', { f_1: 'sep=|\na|b\n1|2\n' }],
  ['1,a\n\n2,b\n3,a', '--by-column 2 --no-header', { f_a: '1,a\n3,a', f_b: '2,b\n' }],
  ['2,1\na,b\n', '--by-column 1', { f_b: '2,1\na,b\n' }],
  [
    'k,v\na/b,1\na_b,2\n,3\n.,4\n',
    `--by-column k --to '{key}'`,
    { a_b: 'k,v\na/b,1\n', a_b_2: 'k,v\na_b,2\n', _: 'k,v\n,3\n', __2: 'k,v\n.,4\n' },
  ],
  ['price;n\n1,5;a\n2,5;a\n', '--by-column n', { f_a: 'price;n\n1,5;a\n2,5;a\n' }],
  ['Title\nk,v\na,1\n', '--by-column k --header-lines 2', { f_a: 'Title\nk,v\na,1\n' }],
  [
    'Gr\udcf6\udcdfe,v\n\udc80,1\n',
    '--by-column größe --encoding windows-1252',
    { 'f_€': 'Gr\udcf6\udcdfe,v\n\udc80,1\n' },
  ],
  ['h\na\nb\n', `-l 1 --header --to '{n}.gz' --filter tr a-z A-Z`, { '1.gz': 'H\nA\n', '2.gz': 'H\nB\n' }],
  ['k,v\na,1\nb,2\na,3\n', '--by-column k --filter grep -c .', { f_a: '3\n', f_b: '2\n' }],
] as const)('%j with %s', async ([source, args, parts]) => {
  for (const NPATHS_BLOCK_BYTES of ['1', undefined]) {
    const box = new Sandbox({ f: source });
    const printed = Object.keys(parts)
      .map((path) => `${path}\n`)
      .join('');
    expect(await box.ok(`nsplit f -n --format lines ${args}`)).toBe(printed);
    expect(await box.ok(`nsplit f ${args}`, { env: { NPATHS_BLOCK_BYTES } })).toBe(printed);
    expect(box.tree()).toEqual({ f: source, ...parts });
  }
});

test.for(Object.entries(SAVED_AS))('a table saved as %s gives the same parts', async ([, save]) => {
  const box = new Sandbox({ f: save('id,city\n1,Oslo\n2,Århus\n3,Oslo\n') });
  expect(await box.ok('nsplit --by-column city f')).toBe(lines('f_Oslo f_Århus'));
  expect(await box.ok(`njoin --csv f_Oslo | tr -cd 0-9`)).toBe('13');
});

test('UTF-16 is cut between characters, and every part has the BOM', async () => {
  const box = new Sandbox({ f: utf16le('Ċ1\r\nਅ2') });
  await box.ok('nsplit -l 1 f');
  expect([box.bytes('f_1'), box.bytes('f_2')]).toEqual([utf16le('Ċ1\r\n'), utf16le('ਅ2')]);
});

test('gzip is read and written, in every text mode', async () => {
  const box = new Sandbox({ 't.csv.gz': Buffer.concat([gzipSync('k\na\n'), gzipSync('b\n'), Buffer.alloc(9)]) });
  await box.ok('nsplit --by-column k t.csv.gz; nsplit --header --parts 2 t.csv.gz; gzip -t t_*');
  expect(['a', 'b', '1', '2'].map((key) => gunzipSync(box.bytes(`t_${key}.csv.gz`)).toString())).toEqual([
    'k\na\n',
    'k\nb\n',
    'k\na\n',
    'k\nb\n',
  ]);
});

test('stdin is a source named part, also where its size is needed', async () => {
  const box = new Sandbox();
  expect(await box.ok('seq 1000 1999 | nsplit --parts 2 - --format json')).toBe(
    '{"from":"-","to":"part_1"}\n{"from":"-","to":"part_2"}\n',
  );
  await box.ok('seq 1500 1999 | cmp - part_2');
});

test('any number of keys works with few open files', async () => {
  const box = new Sandbox();
  await box.ok(
    `{ echo k,v; seq -f %g,a 1500; seq -f %g,b 1500; } > t; ulimit -n 40; nsplit --by-column k --into out t`,
    { env: { NPATHS_BLOCK_BYTES: '64' } },
  );
  expect(Object.keys(box.tree())).toHaveLength(1501);
  expect(box.tree()['out/t_1234']).toBe('k,v\n1234,a\n1234,b\n');
});

test('it works without WebAssembly', async () => {
  expect(await new Sandbox({ f: 'a\nb\n' }).ok('NODE_OPTIONS=--jitless nsplit -l 1 f')).toBe(lines('f_1 f_2'));
});

test.for([
  ['Report\nk,v\na,1\n', '--header', /title.*--header-lines 2/],
  ['long line\n', '-C 2', /larger than --line-bytes/],
  ['k\n\udce9\n', '--by-column k', /--encoding/],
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
  [`k\n${'x'.repeat(300)}\n`, '--by-column k', /too long/],
  ['k\n"a\nb"\n', '--by-column k', /-0/],
  ['a\nb\n', '-l 1 --filter grep a', /--filter grep failed with exit status 1/],
  ['a\n', '--filter no-such-tool', /no-such-tool was not found/],
  [gzipSync('a\n'.repeat(1000)).subarray(0, 30), '-l 1', /f: .*truncated/],
  [Buffer.concat([gzipSync('a\n'), Buffer.from('\0more')]), '-l 1', /other data/],
  [Buffer.from('fd377a585a0000', 'hex'), '', /f: the xz data is truncated/],
  ['x'.repeat(17 * 2 ** 20), '--at x', /16 MiB/],
  ['a\n', '-n 4', /--parts 4/],
  ['a\n', '-l 0', /--lines expected/],
  ['a\n', '-l 1 -b 1', /--lines and --bytes/],
  ['a\n', 'gone', /gone: does not exist/],
] as const)('refuses case %#', async ([source, args, message]) => {
  await new Sandbox({ f: source }).refuses(`nsplit f ${args}`, message);
});
