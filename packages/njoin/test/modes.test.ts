import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BOM, SAVED_AS, utf16be, utf16le } from '#support/encodings';
import { Sandbox } from '#support/sandbox';
import { named, njoin } from './in-process';

const members = (contents: readonly (string | Buffer)[]) => new Sandbox(named(contents));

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
  ['--paste', ['1\r2\r', 'x\ny\n'], '1\tx\r2\ty\r'],
  // Line ends
  ['--csv', ['a,b\r1,x\r', 'a,b\r2,y\n'], 'a,b\r1,x\r2,y\n'],
  ['--csv', ['a,b\n1,x\n', 'a,b\r2,"y\rz"\r3,w\r\n'], 'a,b\n1,x\n2,"y\rz"\n3,w\n'],
  ['--header', ['h\r1\r', 'h\n2\n', 'h\r3'], 'h\r1\r2\r3'],
  ['--lines', ['a\rb\r', 'c\r'], 'a\rb\rc\r'],
  ['--csv --on k', ['v,k\r\r\nx,1\r\r\n', 'k,w\r1,y\r'], 'k,v,w\r\n1,x,y\r\n'],
  // Quotes
  [
    '--csv --on id',
    ['id\tt\n1\t"Best" of\n2\t36" tv\n', 'id\tr\n1\t7\n2\t8\n'],
    'id\tt\tr\n1\t"Best" of\t7\n2\t36" tv\t8\n',
  ],
  [
    '--csv --on id',
    ['id,t\n"1","007"\n2,5" nail\n', 'id,r\n1,"a""b"\n"2",\n'],
    'id,t,r\n"1","007","a""b"\n2,5" nail,\n',
  ],
  ['--csv', ['a,b\n', 'b\ta\n"Best" of\t1,5\n'], 'a,b\n"1,5","""Best"" of"\n'],
  ['--csv', ['a\tb\n5" x\t1\n', 'b,a\n2,"""y"""\n'], 'a\tb\n5" x\t1\n"y"\t2\n'],
  ['--csv --no-quotes --on k', ['k,v\na,"x\nb,y"\n', 'k\nb\n'], 'k,v\nb,y"\n'],
  ['--csv --on k', ['n, k\n "Doe, J", "a"\n', 'k,w\na,1\n'], 'k,n,w\n"a", "Doe, J",1\n'],
  ['--csv --on k', ['k\tv\n1\t5" x\n', 'k\tw\n1\t"a""b"\n'], 'k\tv\tw\n1\t5" x\ta"b\n'],
  ['--csv --on k', ['k\tv\n1\t"a""b"\n', 'k\tw\n1\t"x" y\n'], 'k\tv\tw\n1\t"a""b"\t"""x"" y"\n'],
  // Columns with no name
  ['--csv', ['id,n\n2,b\n', 'id,n,,\n1,a,,\n'], 'id,n\n2,b\n1,a\n'],
  ['--csv', ['id,n,,\n1,a,,x\n', 'n,id\nb,2\n', 'id,n,,\n3,c,y,\n'], 'id,n,,\n1,a,,x\n2,b,,\n3,c,y,\n'],
  ['--csv --union', ['id\n1\n', 'id,n,,\n2,a,x,\n'], 'id,n,\n1,,\n2,a,x\n'],
  ['--header', ['id,n\n2,b\n', 'id,n,,\n1,a,,\n'], 'id,n\n2,b\n1,a,,\n'],
  ['--csv --union --header-lines 2', ['a,b\nkg,m\n1,2\n', 'c,a\ns,kg\n3,4\n'], 'a,b,c\nkg,m\n1,2,\n4,,3\n'],
  ['--header --skip-title', ['"Two\nlines",\na,b\n1,2\n', 'a,b\n3,4\n'], 'a,b\n1,2\n3,4\n'],
  // Comments
  ['--csv', ['##v, "1\n#k\tn\na\t1\n', '##v, "1\n#k\tn\nb\t2\n'], '##v, "1\n#k\tn\na\t1\nb\t2\n'],
  ['--csv --skip-title', ['##v\n#k\tn\na\t1\nb\t2\n', '##w\n#k\tn\nc\t3\n'], '#k\tn\na\t1\nb\t2\nc\t3\n'],
  ['--csv --source-column f', ['# note\nk,n\nx,1\n'], '# note\nf,k,n\na,x,1\n'],
  ['--csv', ['# one\nk,n\nx,1\n', '# two\nk,n\ny,2\n'], '# one\nk,n\nx,1\ny,2\n'],
  // Titles, units and tables with no header
  ['--csv', ['Jan\n\na,b\n1,2\n', 'Feb\nb,a\n4,3\n'], 'Jan\n\na,b\n1,2\n3,4\n'],
  ['--header', ['Jan\na,b\n1,2\n', 'Feb\na,b\n3,4\n'], 'Jan\na,b\n1,2\n3,4\n'],
  ['--drop-header', ['Jan\na,b\nm,kg\n1,2\n', 'a,b\n3,4\n'], '1,2\n3,4\n'],
  ['--csv', ['t,h\ns,degC\n1,2\n', 'h,t\ndegC,s\n4,3\n'], 't,h\ns,degC\n1,2\n3,4\n'],
  ['--csv', ['1/1/24,5.00\n2/1/24,6.00\n', '3/1/24,7.00\n'], '1/1/24,5.00\n2/1/24,6.00\n3/1/24,7.00\n'],
  ['--drop-header', ['1,5\n2,6\n'], '1,5\n2,6\n'],
  ['--header', ['1,5\n2,6\n', '1,5\n3,7\n'], '1,5\n2,6\n1,5\n3,7\n'],
  ['--csv --on 1', ['1,Ada\n2,Bo\n', '2,20\n1,10\n'], '1,Ada,10\n2,Bo,20\n'],
  ['--csv --on id=1 --join anti', ['id,n\n1,Ada\n2,Bo\n', '1\n3\n'], 'id,n\n2,Bo\n'],
  // Alone, the second part would have no header.
  ['--csv', ['k,2019,2020\na,5,6\n', 'k,2019,2020\nb,1950,2001\n'], 'k,2019,2020\na,5,6\nb,1950,2001\n'],
  // --unique
  [
    '--csv --unique',
    ['d,s\n1,a\n2,b\n2,b\n', 's;d\r\n"b";2\r\nb;2\r\nb;2\r\nc;3', 'd,s\n3,c\n1,a\n4,d\n'],
    'd,s\n1,a\n2,b\n2,b\n2,b\n3,c\n4,d\n',
  ],
  ['--unique --source-column f', ['d,s\n1,a\n', 'd,s\n1,a\n2,b\n'], 'f,d,s\na,1,a\nb,2,b\n'],
  ['--csv --unique', ['1,12\n', '11,2\n1,12\n'], '1,12\n11,2\n'],
  ['--header --unique', ['h\nx\nx', 'h\nx\r\ny\n'], 'h\nx\nx\ny\n'],
  ['--unique', ['x\ny', 'y\nz\nz\n', 'z\nx'], 'x\ny\nz\nz\n'],
  // --source-column
  ['--csv --source-column f=={name},-1', ['v\n1\n'], 'f,v\n"\'=a,\'-1",1\n'],
  ['--csv --source-column file', ['id,v\n1,"a"\n\n', 'v,id\nb,2'], 'file,id,v\na,1,"a"\nb,2,b\n'],
  ['--csv --source-column a;b={n};{name}', ['sep=;\nx;y\n1;2\n'], 'sep=;\n"a;b";x;y\n"1;a";1;2\n'],
  ['--csv --source-column f --header-lines 2', ['x,y\nkg,m\n1,2\n'], 'f,x,y\n,kg,m\na,1,2\n'],
  ['--csv --source-column f --drop-header', ['x\n1\n', 'x\n2\n'], 'a,1\nb,2\n'],
  // --no-header
  ['--csv --no-header', ['1,2\n', '', 'sep=;\n3;4,5\n', '6,7'], '1,2\n3,"4,5"\n6,7'],
  ['--csv --no-header --source-column f', ['1,2\n', '3\t4\n'], 'a,1,2\nb,3,4\n'],
  ['--csv --no-header --on 2', ['1,k1\n2,k2\n', 'a,k2\n"b,c",k1\n'], 'k1,1,"b,c"\nk2,2,a\n'],
  // --between
  ['--between \\t\\\\n', ['a', '', 'b'], 'a\t\\n\t\\nb'],
  ['--lines --between --\\n', ['a\r\nb', 'c\n'], 'a\r\nb\r\n--\r\nc\n'],
  ['--lines --between >', ['a', 'b'], 'a\n>b'],
  ['--csv --between \\n', ['h\n1\n', 'h\n2\n'], 'h\n1\n\n2\n'],
  // Keys
  ['--csv --on k', ['k,v\nx,1\n y ,2\ne\u0301,3\n', 'w, k\n4, y\n5, é\n'], 'k,v,w\n y ,2,4\ne\u0301,3,5\n'],
  ['--csv --on k --join outer', ['k,v\n1,a\n,b\n', 'k,w\n"",c\n ,d\n'], 'k,v,w\n1,a,\n,b,\n"",,c\n ,,d\n'],
  ['--csv --on k,l --join anti', ['k,l,v\n,,a\nx,,b\n', 'k,l,w\n,,c\nx,,d\n'], 'k,l,v\n,,a\n'],
  ['--csv --on id=buyer', ['id,n\n1,x\n2,y\n', 'item,buyer\npen,2\n', 'id,z\n2,!\n'], 'id,n,item,z\n2,y,pen,!\n'],
  ['--csv --on y,m', ['y,m,u\n1,12,p\n11,2,q\n', 'm,y,w\n2,"11",r\n'], 'y,m,u,w\n11,2,q,r\n'],
  ['--csv --on a=x,b=y --join outer', ['a,b\n1,2\n', 'y,x,v\n2,1,p\n4,3,q\n'], 'a,b,v\n1,2,p\n3,4,q\n'],
  ['--csv --on a,b=x,y', ['a,b\n1,2\n', 'y,x,v\n2,1,p\n'], 'a,b,v\n1,2,p\n'],
  ['--csv --on a,b', ['a,b,"a,b"\n1,2,k\n', '"a,b",v\nk,p\n'], '"a,b",a,b,v\nk,1,2,p\n'],
  ['--csv --on a=b', ['a,a=b\n1,k\n', 'a=b,b\nk,2\n'], 'a=b,a,b\nk,1,2\n'],
  ['--on 1=2', ['k a\n', 'b k\n'], 'k a b\n'],
  ['--csv --on k --join outer', ['', 'k,v\n1,a\n'], 'k,v\n1,a\n'],
  ['--csv --on id --join anti', ['n,id\r\n"x",1\r\ny,2\r\nz,3\r\nw,4', 'id\n2\n', 'id\n3\n'], 'n,id\r\n"x",1\r\nw,4'],
  ['--on 2 --join anti', ['a   1\nb   2\n', 'x 2\n'], 'a   1\n'],
  ['--csv --on id --column-prefix {name}_', ['id,v,x\n1,a,b\n', 'id,V\n1,c\n'], 'id,a_v,x,b_V\n1,a,b,c\n'],
  ['--csv --on id=who --column-prefix {n}.', ['id\n1\n', 'id,who\n7,1\n'], 'id,2.id\n1,7\n'],
] as const)('njoin %s, case %#', async ([args, contents, stdout]) => {
  for (const result of await njoin(args, named(contents))) expect(result).toEqual({ stdout, notes: '' });
});

test.for(Object.entries(SAVED_AS))('a member saved as %s gives the same rows', async ([, save]) => {
  const tree = named(['id,city\n1,Oslo\n', save('city,id\nÅrhus,1\n')]);
  for (const { stdout } of await njoin('--csv', tree)) expect(stdout).toBe('id,city\n1,Oslo\n1,Århus\n');
  for (const { stdout } of await njoin('--csv --on id', tree)) expect(stdout).toMatch(/^id,.*\n1,Oslo,Århus\n$/);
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

test('columns of one name are pointed out', async () => {
  for (const result of await njoin('--csv --on k', named(['k,v\n1,a\n', 'k,v\n1,b\n'])))
    expect(result).toEqual({ stdout: 'k,v,v\n1,a,b\n', notes: expect.stringMatching(/named v; --column-prefix/) });
});

test.for([
  ['--header', ['a,b\n', 'b,a\n'], /b: its header differs.*--csv/s],
  ['--csv', ['a,b\n', 'a,c\n'], /has c and lacks b.*--union/s],
  ['--csv', ['a,b\n', 'b,a\n1,2,3\n'], /line 2 has 3 fields/],
  ['--csv', ['a,b\n1,"open\n', 'a,b\n'], /line 2/],
  ['--csv', ['h\né\n', 'h\n\udce9\n'], /b: is not UTF-8.*--encoding/],
  ['--lines', [`${'a\n'.repeat(40_000)}\udce9`, 'é'], /a: is not UTF-8.*--encoding/],
  ['--lines --encoding cp949', ['\udc8c'], /a: is not valid cp949/],
  ['--csv', [utf16le('a,b\n').subarray(2)], /--encoding utf-16le/],
  ['--on 1', ['1,a\n', '1,b\n'], /--csv/],
  ['--csv --on 1', ['1,5\n2,6\n', 'id,v\n2,x\n'], /a: starts with a row, but b starts with a header/],
  ['--csv --on 1', ['Ada,Oslo\nBo,Lima\n', 'Bo,red\nAda,blue\n'], /a: cannot tell whether ada .*--no-header/],
  ['--csv', ['t,h\ns,degC\n1,2\n', 't,h\ns,degF\n3,4\n'], /b: its column h is in degF, but that of a is in degC/],
  ['--csv', ['k,sum\nx,1.50\n', 'sum;k\n1.200,25;y\n'], /b: its column sum has decimal commas, but that of a/],
  ['--csv --on k --column-prefix x', ['k,v\n1,a\n', 'k,v\n1,b\n'], /named xv; use a --column-prefix that differs/],
  ['--csv --source-column v', ['k,v\n1,a\n'], /has a column v already/],
  ['--on id', ['id\tn\n1\tAda\tx\n', 'id\tv\n1\t5\n'], /a: line 2 has 3 fields/],
  ['--on 2 --delimiter ,', ['"Doe, J",1\n"Lee, K",1\n', 'x,1\n'], /a: line 1 has a quoted field.*--csv/],
  ['-j 1', ['1 a\n', '1 b\n'], /use --on 1/],
  ['--csv --no-header', ['1,2\n', '1,2,3\n'], /b: its rows have 3 fields/],
  ['-o - --print sources', ['a'], /both write to stdout/],
  ['--lines', [utf16le('a'), '\udce9\n'], /--encoding/],
  ['--lines', ['a', utf16le('abc').subarray(0, -1)], /cut short/],
  ['--lines', ['a', gzipSync('b').subarray(0, 12)], /b: .*truncated/],
  ['--on 1', ['é a\n', '\udce9 b\n'], /--encoding/],
  ['--on id', ['id,a\n', 'id,b\n'], /--csv/],
  ['--on 3', ['1 a\n', '1 b\n'], /no field 3/],
  ['--paste', ['a\n', 'SQLite format 3\0'], /b: is an SQLite database/],
  ['--csv -o all.xlsx', ['a\n'], /all.xlsx: would hold plain text/],
  ['--on 1', ['1 a\n'], /two or more/],
  ['--lines --encoding klingon', ['a'], /expected an encoding/],
  ['--csv', ['a,b\n', 'a,b,\n1,2,x\n'], /values in a column with no name/],
  ['--csv', ['a,b\n', `a,b,\n${'1,2,\n'.repeat(200)}1,2,x\n`], /line 202 has 3 fields/],
  ['--csv', ['a\tb\n5" x\t1\n', 'a,b\n"x\ny",2\n'], /the output has no quoting/],
  ['--csv --skip-title', ['name,tags\nann,a,b,c\nbo,d,e,f\n'], /--header-lines 2/],
  ['--header --skip-title', ['name,tags\nann,a,b,c\nbo,d,e,f\n'], /--header-lines 2/],
  ['--csv --on k', ['k,v\n1,2\n', 'k,w\n1,a,b\n'], /b: line 2 has 3 fields/],
  ['--csv --on id=who', ['id\n1\n', 'id\n1\n'], /b: has no column who/],
  ['--csv --on a=a=a', ['a\n1\n', 'a\n1\n'], /3 files, but there are 2/],
  ['--csv --no-header --on id', ['1\n', '1\n'], /expected a column number/],
  ['--csv --source-column {stem}', ['a\n'], /--source-column expected a name/],
] as const)('njoin %s refuses case %#', async ([args, contents, message]) => {
  for (const { error } of await njoin(args, named(contents))) expect(error).toMatch(message);
});

test.for([
  ['--csv', /line 2/],
  ['--bytes --union', /--bytes and --union/],
  ['--by {f1}', /--to names/],
] as const)('njoin %s leaves nothing behind when it refuses', async ([args, message]) => {
  await members(['a,b\n1,"open\n', 'a,b\n']).refuses(`njoin ${args} -o new/out *`, message);
});

test.for([
  ['--on id', ['id,a\n1,x\n2,y\n', 'id,b\n1,z\n1,w\n'], 'b\n'],
  ['--on id --join left', ['id,a\n1,x\n1,y\n', 'id,b\n1,z\n2,w\n'], 'a\n'],
  ['--on id --join left', ['id,a\n1,x\n2,y\n', 'id,b\n1,z\n'], 'a\nb\n'],
  ['--on id', ['id,a\n1,x\n', 'id,b\n1,y\n2,z\n', 'id,c\n1,w\n'], 'a\nc\n'],
  ['--on id --join outer', ['id,a\n1,x\n', 'id,b\n2,z\n'], 'a\nb\n'],
  ['--on id --join anti', ['id,a\n1,x\n', 'id,b\n2,z\n'], 'a\n'],
  ['', ['# one\nk,n\nx,1\n', '# two\nk,n\ny,2\n'], 'a\n'],
  ['--drop-header', ['k,n\n1,5\n2,6\n'], 'a\n'],
  ['--drop-header', ['1,5\n2,6\n'], 'a\n'],
  ['', ['Jan\nk,n\nx,1\n', 'Jan\nk,n\ny,2\n'], 'a\nb\n'],
  ['--skip-title', ['Jan\nk,n\nx,1\n', 'k,n\ny,2\n'], 'b\n'],
  ['--header-lines 2', ['k,n\nfirst,row\nx,1\n', 'k,n\nother,row\ny,2\n'], 'a\n'],
  ['--on k', ['k,n\n,kg\nx,1\n', 'k,m\nx,2\n'], 'b\n'],
  ['--unique', ['k,n\nx,1\n', 'k,n\nx,1\n'], 'a\nb\n'],
] as const)(
  'njoin --csv %s prints only the sources that its output holds, case %#',
  async ([args, contents, stdout]) => {
    const isWhole = stdout.length === 2 * contents.length;
    expect(await members(contents).run(`njoin --csv ${args} -o out --print sources *`)).toMatchObject({
      stdout,
      status: isWhole ? 0 : 2,
      stderr: isWhole ? '' : expect.stringMatching(/is not printed, as/),
    });
  },
);

test.for(['', '--format nul', '--format json'])('a dry run names no source on stdout %s', async (format) => {
  expect(await members(['1', '2']).run(`njoin -n ${format} -o all --print sources a b`)).toEqual({
    status: 0,
    stdout: '',
    stderr: 'a -> all\nb -> all\n',
  });
});
