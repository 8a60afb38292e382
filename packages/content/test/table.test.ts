import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../src/header/read-table.js';
import { KeyTable, NO_ENTRY } from '../src/table/key-table.js';
import { RowKey } from '../src/table/row-key.js';
import { openText } from '../src/text/text.js';

/** The text comes in blocks of `size` bytes, which is even. */
async function open(content: string | Buffer, size = 1 << 20, codePage?: string) {
  const blocks = [Buffer.from(content)];
  const file = { read: async () => blocks.pop(), close: () => {} };
  const text = await openText(file, 't', 'test', codePage);
  const pieces: Buffer[] = [];
  for (let block = await text.read(); block; block = await text.read())
    for (let at = 0; at < block.length; at += size) pieces.push(Buffer.from(block.subarray(at, at + size)));
  pieces.reverse();
  return { ...text, read: async () => pieces.pop() };
}

async function read(content: string | Buffer, size?: number, options = {}, codePage?: string) {
  const text = await open(content, size, codePage);
  const { records } = await readTable(text, { headerLines: 0, ...options });
  const rows: string[][] = [];
  const lines: number[] = [];
  await records.forEachRow((row) => void (rows.push(row.texts()), lines.push(row.line)));
  return { rows, lines };
}

// The rows are written with / between them and | between their fields.
test.for([
  ['id\tt\n1\t"Hi\n2\ta "b" c\n', 'id|t/1|"Hi/2|a "b" c'],
  ['id\tt\n1\t"Yes"\n2\t36" tv\n', 'id|t/1|"Yes"/2|36" tv'],
  ['id\tt\n1\t"a\nb"\n2\t"36"" tv"\n', 'id|t/1|a\nb/2|36" tv'],
  ['id\tt\tu\n1\t"a\nb"\tc\n2\t36" tv\td\n', 'id|t|u/1|a\nb|c/2|36" tv|d'],
  ['"id"\t"t"\n1\t"a \\"b"\n', 'id|t/1|"a \\"b"'],
  ['id|t\n1|"Hi\n2|x\n', 'id|t/1|"Hi/2|x'],
  ['a,b,c\n5" nail,"Best" of,"x""y"\n', 'a|b|c/5" nail|"Best" of|x"y'],
  ['a, b\n1,  "Doe, J" \n', 'a|b/1|Doe, J'],
  ['a,b\n1, "5 inch\n2,x\n3,y\n', 'a|b/1| "5 inch/2|x/3|y'],
  ['a,b\r1,"x\ny"\r2,z\n', 'a|b/1|x\ny/2|z'],
  ['a,b\r1,x\r\n', 'a|b/1|x'],
  ['a,b\r1,x\n2,y\n', 'a|b/1|x/2|y'],
  ['a,b\r1,x\r2,y\r3,one\ntwo\n4,z,z\n', 'a|b/1|x/2|y/3|one/two/4|z|z'],
  ['a,b\r1,x\r2\r3\r4,y\n5,z\n', 'a|b/1|x/2/3/4|y/5|z'],
  ['a,b\n1,x\ry\n2,z\n', 'a|b/1|x\ry/2|z'],
  ['a,b\r\r\n1,x\r\r\n', 'a|b/1|x'],
  ['id,tags,note\n1,a;b\n2,c;d\n', 'id|tags|note/1|a;b/2|c;d'],
  ['tags\na;b\nc\nd\n', 'tags/a;b/c/d'],
  ['p;n\n1,5;a\n', 'p|n/1,5|a'],
  ['a\t1,2,3\nb\t4,5,6\n', 'a|1,2,3/b|4,5,6'],
])('reads %j', async ([content, expected]) => {
  for (const size of [2, undefined]) {
    const { rows } = await read(content, size);
    expect(rows.map((row) => row.join('|')).join('/')).toBe(expected);
  }
});

test.for(['"Best" of', '"Hi'])('%s late in a TSV is an error that names --no-quotes', async (cell) => {
  const content = `k\tv\n${`1\t${'x'.repeat(97)}\n`.repeat(700)}2\t${cell}\n3\tz\n`;
  for (const size of [2, undefined]) await expect(read(content, size)).rejects.toThrow(/line 702.*--no-quotes/);
  expect((await read(content, undefined, { noQuotes: true })).rows.at(-2)).toEqual(['2', cell]);
});

test('a quote that stays open for the whole sample of a regular TSV is a character', async () => {
  expect((await read(`k\tv\n1\t"Hi\n${`2\t${'x'.repeat(97)}\n`.repeat(700)}`)).rows).toHaveLength(702);
});

test.for(['k\tv\na\t"x\nb\ty"\n', 'k,v\na,"x\nb,a "y" z\n'])(
  'a quote that joins the rows of %j is an error',
  async (content) => {
    for (const size of [2, undefined]) await expect(read(content, size)).rejects.toThrow(/line 2.*--no-quotes/);
  },
);

test('a bar that is half of a Shift JIS character is no delimiter', async () => {
  const content = Buffer.from('a|b\n\x83|x|\x83\x41|\n', 'latin1');
  expect((await read(content, undefined, {}, 'shift_jis')).rows[1]).toEqual(['ポx', 'ア', '']);
});

const cell = fc
  .array(fc.constantFrom('a', '"', ',', '\n', '\r', ' ', 'Ċ', '∢'), { maxLength: 4 })
  .map((parts) => parts.join(''));
const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 20, size: 'max' }), { maxLength: 6 });
const ENCODERS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-16LE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

test.for(Object.entries(ENCODERS))('CSV in %s reads back as written, wherever blocks end', async ([, encode]) => {
  const sizes = fc.constantFrom(2, 4, 6, 1000);
  const property = fc.asyncProperty(table, fc.constantFrom('\n', '\r\n', '\r'), sizes, async (body, end, size) => {
    const rows = [['h', 'i'], ...body];
    const write = (field: string) => (/[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
    const records = rows.map((row) => row.map(write).join() + end);
    const lineEnds = end === '\r' ? /\r\n?|\n/ : '\n';
    const lines = records.map((_, index) => records.slice(0, index).join('').split(lineEnds).length);
    expect(await read(encode(records.join('')), size, { delimiter: ',' })).toEqual({ rows, lines });
  });
  await fc.assert(property, { seed: 6, numRuns: 150 });
});

test('keys are equal if their values are, apart from spaces and the form of an accent', async () => {
  const content = '1,12\n11,2\n"1","12"\na"b,\n"a""b"\n11 ,\t2,x\né,\ne\u0301,\n" 1",12\n,\n "", \n';
  const { records } = await readTable(await open(content), { headerLines: 0, delimiter: ',' });
  const key = new RowKey([0, 1], true);
  const keys: string[] = [];
  await records.forEachRow((row) => {
    key.read(row);
    keys.push(key.isEmpty() ? '' : key.bytes.toString('hex', key.start, key.end));
  });
  expect(keys.map((one) => one && keys.indexOf(one))).toEqual([0, 1, 0, 3, 3, 1, 6, 6, 8, '', '']);
});

test('keys are told apart as the table grows, even where their hashes are equal', () => {
  const keys = Array.from({ length: 300 }, (_, index) => Buffer.from(String(index)));
  for (const table of [new KeyTable(1), Object.assign(new KeyTable(1), { hash: () => 7 })]) {
    const entries = keys.map((key) => table.findOrAdd(key, 0, key.length));
    expect(new Set(entries).size).toBe(keys.length);
    expect(keys.map((key) => table.find(key, 0, key.length))).toEqual(entries);
    expect(table.find(Buffer.from('300'), 0, 3)).toBe(NO_ENTRY);
  }
});
