import { expect, test } from 'vitest';
import { readTable } from '../src/header/read-table.js';
import { openText } from '../src/text/text.js';

async function read(content: string, options = {}) {
  const blocks = [Buffer.from(content)];
  const file = { read: async () => blocks.pop(), close: () => {} };
  return readTable(await openText(file, 't', 'test', undefined, { holds: 'table' }), options);
}

const variants = '#CHROM\tPOS\tINFO\nchr1\t10\tA=1;B=2,3\nchr1\t20\tA=2\n';
const hours = '2020,1,1,0,5.5,7,8\n'.repeat(30);
const settings = (count: number) => Array.from({ length: count }, (_, index) => `Setting ${index},on\n`).join('');

// The first name, the number of lines above the header, and the number of lines in it.
test.for([
  ['date,sum\n2024-01-02,5\n', 'date', 0, 1],
  ['name,city\nAda,Oslo\nBo,Oslo\n', 'name', 0, 1],
  ['country,1990,1991\nPeru,22,23\nChile,24,25\n', 'country', 0, 1],
  ['1990,1991\n22,23\n', '1990', 0, 1],
  ['country,rank,2020\nPeru,1,23\n', 'country', 0, 1],
  ['country,1/22/20,1/23/20\nPeru,0,1\n', 'country', 0, 1],
  [',0,1,2\n0,5,9,4\n1,7,3,8\n', '', 0, 1],
  ['id,v\n1,2\nid,v\n3,4\n', 'id', 0, 1],
  ['id,v\n1,2\n\nid,v\n3,4\n', 'id', 0, 1],
  ['code1,part\nA001,Bolt\nA002,Nut\n', 'code1', 0, 1],
  ['name,age\nAda,unknown\nBo,35\nCy,45\nDi,28\n', 'name', 0, 1],
  ['name,age\nAda,absent\nBo,35\nCy,45\nDi,28\n', 'name', 0, 1],
  ['#id,name\nx,y\nu,v\n', '#id', 0, 1],
  ['#hex,name\n#f00,red\nblack,none\n', '#hex', 0, 1],
  [',name\nx,y\nu,v\n', '', 0, 1],
  ['a,b\n1,2,3\n4,5,6\n', 'a', 0, 1],
  ['Name:,City:\nAda,Oslo\nBo,Lima\n', 'Name:', 0, 1],
  ['a,b\nx,y\n\nTotal,is,here\n', 'a', 0, 1],
  ['a,b,\n\nx,y,z\n\nu,v,w\n', 'a', 0, 1],
  // Units
  ['time,temp\ns,degC\n1,20.5\n', 'time', 0, 2],
  [`Y,M,D,H,T,W,P\nyear,month,day,hour,C,m/s,Pa\n${hours}`, 'Y', 0, 2],
  ['day,heat,site\n,[K],\n2024-01-01,3.5,a\n2024-01-02,4,b\n', 'day', 0, 2],
  // Comments
  [`##x=1\n##y=<a,"b\n${variants}`, '#CHROM', 2, 1],
  [`${'##contig=<ID=c,length=1>\n'.repeat(9000)}${variants}`, '#CHROM', 9000, 1],
  ['# station 7, roof\n# time;temp\n1;5,5\n2;6,5\n', '# time', 1, 1],
  ['# one, two, three\nid\tv\n1\t2\n', 'id', 1, 1],
  ['# one, two, three\n# four\nid,v\n1,2\n', 'id', 2, 1],
  ['# roof\n# time temp\n1 5.5\n2 6.5\n', '# time temp', 1, 1],
  // Titles
  ['Report\na,b\n1,2\n', 'a', 1, 1],
  ['Report\nname,city\nAda,Oslo\n', 'name', 1, 1],
  [',,\n,Report,\nid,v,w\n1,a,b\n', 'id', 2, 1],
  ['Sales, January\n\na,b,c,d\nw,x,y,z\n', 'a', 2, 1],
  ['Sales, January\nday;sum\n1.1.;5,20\n2.1.;6,10\n', 'day', 1, 1],
  ['Account:,1\nPeriod:,Jan\n\nDate,Text,Amount\n1/1,a,5\n', 'Date', 3, 1],
  ['Account:,1\nPeriod:,Jan\n\nDate,Text,Amount\n', 'Date', 3, 1],
  ['Account:,1\nDate,Amount\n1/1,5\n', 'Date', 1, 1],
  ['Account,1\n\nDate,Amount\n1/1,5\n', 'Date', 2, 1],
  ['Statement,,\nAccount,1,\nOwner,Ada,\nDate,Text,Amount\n1/1,a,5\n', 'Date', 3, 1],
  ['Source,Bank\n\nCountry,1990,1991\nPeru,22,23\n', 'Country', 2, 1],
  ['Konto;1\n\nTag;Text;Betrag\n1.1.;a;5,20\n', 'Tag', 2, 1],
  [`Source,Lat,Lon,Zone,City,State,Version\nWeb,40.5,-108.5,-7,-,-,v3\nY,M,D,H,T,W,P\n${hours}`, 'Y', 2, 1],
  [`Program,Reader,,Model 3\n${settings(500)}\nWell,Sample,a,b\nA1,s,10,7\n`, 'Well', 502, 1],
  [`${settings(40)}time,value\n1,5\n2,6\n`, 'time', 40, 1],
  [`${settings(150)}Well,Sample,a,b\nA1,s,10,7\nA2,s,9,7\n`, 'Well', 150, 1],
] as const)('finds the header, case %#', async ([content, name, titleCount, headerCount]) => {
  const { names, top, ...table } = await read(content);
  expect([names?.[0], table.titleCount, top.length - table.titleCount]).toEqual([name, titleCount, headerCount]);
});

test.for([
  ['2024-01-02,rent,500.00\n2024-01-03,food,20.10\n', 0],
  ['2024-01-02,rent,2000\n2024-01-03,food,20.10\n', 0],
  ['2024-01-02,rent,5.00\n,see overleaf,\n', 0],
  ['18.09.2017;Shop;-1.200,50 €\n19.09.2017;Bank;3,00 €\n', 0],
  ['２０２４/１/２,５００\n２０２４/１/３,２０\n', 0],
  ['27 Feb 2018,Shop,7.80\n', 0],
  ['1,Ada\n2,Bo\n', 0],
  ['Ada,1990\nBo,1985\n', 0],
  ['1,2,3\n4,5,6\n', 0],
  ['north,Oslo\nnorth,Bergen\nnorth,Molde\n', 0],
  ['One,http://a.test/1\nTwo,http://a.test/2\n', 0],
  ['ada@a.test,Ada\nbo@b.test,Bo\n', 0],
  ['A001,Bolt\nA002,Nut\nA017,Gear\n', 0],
  [' 0.1  18.0  2.3\n 0.2  17.5  7.1\n', 0],
  ['##gff-version 3\nc1\tsrc\tgene\t1\t9\tID=a\nc1\tsrc\texon\t1\t4\tID=b\n', 1],
  ['Statement\n2024-01-02,rent,500.00\n', 1],
  ['Account:,1234\n\n2024-01-02,rent,500.00\n2024-01-03,food,20.10\n', 2],
] as const)('%j has no header', async ([content, titleCount]) => {
  const { names, top } = await read(content);
  expect([names, top.length]).toEqual([undefined, titleCount]);
});

test.for([
  ['rent,2000\nfood,20\n', 1, '--no-header'],
  ['Ada,unknown\nBo,31\nCy,45\n', 1, '--no-header'],
  ['2024-01-02,#DIV/0!,ca. 5\n2024-01-03,1,6\n', 1, '--no-header'],
  ['id,1,2,3\nx,7,5,9\n', 1, '--no-header'],
  ['Groceries,,\n2024-01-02,milk,2\n2024-01-03,tea,3\n', 1, '--no-header'],
  ['name,tags\nann,a,b,c\nbo,d,e,f\n', 2, '--header-lines 1'],
  ['name\nDoe, J\nLee, K\n', 2, '--header-lines 1'],
  ['Names\nAda\nBo\nDoe, J\n', 4, '--header-lines 1'],
  ['id,v\n1,2\n3,4\n\nx,y,z\n1,2,3\n', 1, '--no-header'],
  [',in,out\n,W/m2,W/m2\n,Avg,Avg\n1,2,3\n4,5,6\n', 3, '--header-lines 2'],
  ['id,a,b\nx,left,right\ny,1,2\nz,3,4\n', 2, '--header-lines 1'],
  [`PLACE,Oslo,59.9,10.7\nDESIGN,1,Heating,-20,4,x\nCOMMENTS,none\nPERIODS,1,Data\n${hours}`, 4, '--no-header'],
] as const)('stops, and names the options that settle it, case %#', async ([content, headerLines, other]) => {
  await expect(read(content)).rejects.toThrow(`give --header-lines ${headerLines} if so, or ${other} if not`);
  expect((await read(content, { headerLines })).top).toHaveLength(headerLines);
});

test('a column that the user names settles an unclear header', async () => {
  expect((await read('country,2020\nPeru,33\n', { knownNames: ['country'] })).names).toEqual(['country', '2020']);
});

test('CR line ends are seen beyond a cell that is longer than the sample', async () => {
  const { dialect } = await read(`id,note\r1,"${'line\n'.repeat(20_000)}"\r2,b\r`);
  expect(dialect.hasCrLineEnds).toBe(true);
});
