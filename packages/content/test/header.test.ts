import { expect, test } from 'vitest';
import { findDoubt } from '../src/header/doubts.js';
import { detectLayout } from '../src/table/layout.js';
import { openText } from '../src/text/text.js';

function open(content: string | Buffer) {
  const blocks = [Buffer.from(content)];
  return openText({ read: async () => blocks.pop(), close: () => {} }, 't', 'test', undefined, { isTable: true });
}

const layoutOf = async (content: string | Buffer) => detectLayout(await open(content));
const variants = '#CHROM\tPOS\tINFO\nchr1\t10\tA=1;B=2,3\nchr1\t20\tA=2\n';

test.for([
  ['a few', `##x=1\n##y=<a,"b\n${variants}`, 2, '\t'],
  ['more than a sample of', `${'##contig=<ID=c,length=1>\n'.repeat(9000)}${variants}`, 9000, '\t'],
  ["a logger's", '# station 7, roof\n# time;temp\n1;5,5\n2;6,5\n', 1, ';'],
  ['plain', '# one, two, three\nid\tv\n1\t2\n', 1, '\t'],
  ["a blank-aligned table's", '# roof\n# time temp\n1 5.5\n2 6.5\n', 1, ','],
] as const)('finds the header below %s comments', async ([, content, namesAt, delimiter]) => {
  const layout = await layoutOf(content);
  expect(layout).toMatchObject({ namesAt, hasComments: true, title: undefined, dialect: { delimiter } });
  expect(findDoubt(layout)).toBeUndefined();
});

test.for([
  '2024-01-02,rent,500.00\n2024-01-03,food,20.10\n',
  '18.09.2017;Shop;-1.200,50 €\n19.09.2017;Bank;3,00 €\n',
  '2024-01-02,#DIV/0!,ca. 5\n2024-01-03,1,6\n',
  '２０２４/１/２,５００\n２０２４/１/３,２０\n',
  '27 Feb 2018,Shop,7.80\n',
  '20240102,A1,5.10\n20240103,77,6.20\n20240104,78,7.30\n',
  '##gff-version 3\nc1\tsrc\tgene\t1\t9\tID=a\nc1\tsrc\texon\t1\t4\tID=b\n',
  'north,Oslo\nnorth,Bergen\nnorth,Molde\n',
  'One,http://a.test/1\nTwo,http://a.test/2\nThree,http://a.test/3\n',
  'ada@a.test,Ada\nbo@b.test,Bo\ncy@c.test,Cy\n',
  'A001,Bolt\nA002,Nut\nA017,Gear\n',
  ' 0.1  18.0  2.3\n 0.2  17.5  7.1\n',
])('%j seems to have no header', async (content) => {
  expect(findDoubt(await layoutOf(content))?.kind).toBe('no header');
});

test.for([
  'date,sum\n2024-01-02,5\n',
  'name,city\nAda,Oslo\nBo,Oslo\n',
  'country,1990,1991\nPeru,22,23\nChile,24,25\n',
  ',0,1,2\n0,5,9,4\n1,7,3,8\n',
  'id,v\n1,2\nid,v\n3,4\n',
  'code1,part\nA001,Bolt\nA002,Nut\n',
  'name,age\nAda,unknown\nBo,35\n',
])('the header of %j is not in doubt', async (content) => {
  expect(findDoubt(await layoutOf(content))).toBeUndefined();
});

test.for(['', 'black,none\n'])('a row that starts with # is no header, with %j below it', async (rest) => {
  expect(await layoutOf(`#hex,name\n#f00,red\n#0f0,green\n${rest}`)).toMatchObject({ namesAt: 0, title: undefined });
});

const hours = '2020,1,1,0,5.5,7,8\n'.repeat(30);

test('names and values in rows as wide as the table are a title', async () => {
  const content = `Source,Lat,Lon,Zone,City,State,Version\nWeb,40.5,-108.5,-7,-,-,v3\nY,M,D,H,T,W,P\n${hours}`;
  expect(await layoutOf(content)).toMatchObject({ namesAt: 2, title: 'Source', isHeaderCertain: true });
});

test.for([
  [`Y,M,D,H,T,W,P\nyear,month,day,hour,C,m/s,Pa\n${hours}`, /line 2 looks like names or units; use --header-lines 2/],
  ['day,heat,site\n,degC,\n2024-01-01,3.5,a\n2024-01-02,4,b\n2024-01-03,5,b\n', /line 2 looks like names or units/],
  [`Y,M,D,H,T,W,P\n,-,-,-,C,-,\n${hours}`, /line 2 looks like names or units/],
  [`PLACE,Oslo,59.9,10.7\nDESIGN,1,Heating,-20,4,x\nCOMMENTS,none\nPERIODS,1,Data\n${hours}`, /--header-lines 4 /],
] as const)('more lines that are no rows are pointed out, case %#', async ([content, message]) => {
  expect(findDoubt(await layoutOf(content))?.message).toMatch(message);
});

test('CR line ends are seen beyond a cell that is longer than the sample', async () => {
  const { dialect } = await layoutOf(`id,note\r1,"${'line\n'.repeat(20_000)}"\r2,b\r`);
  expect(dialect.hasCrLineEnds).toBe(true);
});

test('UTF-16 with no BOM and little ASCII is recognised', async () => {
  const bytes = Buffer.from('名前,都市\n山田太郎,東京都\n', 'utf16le');
  expect((await open(bytes)).encoding).toBe('utf-16le');
  expect((await open(bytes.swap16())).encoding).toBe('utf-16be');
});

test.for([
  ['PK\x03\x04....xl/workbook.xml', /Excel workbook/],
  ['PK\x03\x04..mimetypeapplication/vnd.oasis.opendocument.spreadsheet', /OpenDocument/],
  ['PAR1\x15\x04', /Parquet/],
  [`${'\0'.repeat(257)}ustar`, /tar archive/],
  [Buffer.from(Array.from({ length: 999 }, (_, index) => index % 251)), /binary data/],
] as const)('what is not text is refused, case %#', async ([content, message]) => {
  await expect(open(content)).rejects.toThrow(message);
});

test.for(['PAR1,PAR2\n1,2\n', 'PK,name\n1,a\n', 'k,v\n1,a\0\0\0\n2,b\n'])('%j is text', async (content) => {
  expect((await layoutOf(content)).rows[0].fields).toHaveLength(2);
});
