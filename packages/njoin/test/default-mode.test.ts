import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BOM, utf16le } from '#support/encodings';
import { files, Sandbox } from '#support/sandbox';
import { fromBytes } from '@npaths/core/internal';
import { njoin } from './in-process';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const numbered = (extension: string, contents: readonly (string | Buffer)[]) =>
  Object.fromEntries(contents.map((content, index) => [`t_${index}${extension}`, content]));
const merge = async (args: string, tree) => (await njoin(args, tree))[1];

const JPEG = bytes('\xff\xd8\xff\xe0\0\x10JFIF');
const ZIP = bytes('PK\x03\x04\0\0');

test.for([
  ['', ['id,v\n1,5', '', 'V;id\r\n7;2\r\n'], 'id,v\n1,5\n2,7\n'],
  ['', ['Jan\nname,city\nAda,Oslo\n', 'Feb\nname,city\nBo,Lima\n'], 'Jan\nname,city\nAda,Oslo\nBo,Lima\n'],
  ['', ['2024-01-02,5', `${BOM}2024-01-02,5\n`], '2024-01-02,5\n2024-01-02,5\n'],
  ['', ['name,city\nAda,Oslo\n', 'Bo,Lima\nCy,Rome\n'], 'name,city\nAda,Oslo\nBo,Lima\nCy,Rome\n'],
  ['', ['# log\n1,5\n', '# log\n2,6\n'], '# log\n1,5\n2,6\n'],
  ['', ['Card 1\n1/1,5', 'Card 2\n2/1,6\n'], 'Card 1\n1/1,5\n2/1,6\n'],
  ['', ['1/1,rent,5\n', '2/1;food;6\n'], '1/1,rent,5\n2/1,food,6\n'],
  ['--header --no-header', ['rent,2000\n', 'rent,2000\n'], 'rent,2000\nrent,2000\n'],
  ['', ['# note 1\n1,5\n', '# note 2\n2,6\n'], '# note 1\n1,5\n# note 2\n2,6\n'],
  ['--bytes', ['id,v\n1,5', 'id,v\n2,7\n'], 'id,v\n1,5id,v\n2,7\n'],
  ['--union', ['a\n1\n', 'b\n2\n'], 'a,b\n1,\n,2\n'],
  ['--on 1', ['id,n\n1,"a b"\n', 'id,v\n1,5\n'], 'id,n,v\n1,"a b",5\n'],
] as const)('njoin %s on files named .csv, case %#', async ([args, contents, stdout]) => {
  expect(await merge(args, numbered('.csv', contents))).toEqual({ stdout, notes: '' });
});

test.for([
  [numbered('.csv', ['id,v\n1,5\n', 'id,w\n2,7\n']), /--union .*--bytes/],
  [numbered('.csv', ['id,v\n1,5\n', 'x,y\n2,7\n']), /--union .*--bytes/],
  [numbered('.csv', ['rent,2000\nfood,20\n', 'rent,2000\nfood,25\n']), /--no-header/],
  [numbered('.csv', ['k\0\n\0a\0', 'k\0\n\0b\0']), /--encoding utf-16le/],
  [numbered('.jpg', [JPEG, 'notes', JPEG]), /t_2.jpg: is a JPEG picture of its own.*--bytes/],
  [numbered('', [ZIP, ZIP]), /t_1: is a zip archive/],
  [files('v.iso.001 v.iso.002 v.iso.004'), /^v.iso.003: is missing/],
  [files('v.iso.002 v.iso.003'), /^v.iso.001: is missing/],
  [files('v.part1.bin v.part3.bin'), /^v.part2.bin: is missing/],
] as const)('what would give a broken result is refused, unless --bytes is given, case %#', async ([tree, message]) => {
  expect(await merge('', tree)).toMatchObject({ stdout: '', error: expect.stringMatching(message) });
  expect((await merge('--bytes', tree)).stdout).toBe(
    fromBytes(Buffer.concat(Object.values(tree).map((one) => Buffer.from(one)))),
  );
});

test.for(['log.2023 log.2025', 'v.000 v.001', 'a.001 b.001', 'x.200 x.404'])(
  'no piece is missing from %s',
  async (names) => {
    expect((await merge('', files(names))).stdout).toBe(names.replace(' ', ''));
  },
);

const table = 'id,name,note\n1,Ada,"a,b,c\nd,e,f"\n22,Bo,plain\n333,Åsa,"x, y"\n';

test.for([
  ['.csv', Buffer.from(table)],
  ['.csv', Buffer.from('2024-01-02,rent,5\r\n2024-01-03,food,6\r\n2024-01-04,fuel,7')],
  ['.csv', Buffer.from('1,a\n2,b\n3,c\n')],
  ['.csv', utf16le('id,v\n1,5\n2,6\n')],
  ['.csv.gz', gzipSync(table)],
  ['', gzipSync(table)],
  ['.zip.part', Buffer.concat([ZIP, Buffer.from('data'), JPEG])],
] as const)(
  'two pieces named t_N%s join to the same bytes wherever they were cut, case %#',
  async ([extension, whole]) => {
    const tree = Object.fromEntries(
      Array.from({ length: whole.length - 1 }, (_, index) => index + 1).flatMap((at) => [
        [`${at}_1${extension}`, whole.subarray(0, at)],
        [`${at}_2${extension}`, whole.subarray(at)],
      ]),
    );
    const box = new Sandbox(tree);
    await box.ok(`njoin --by '{f1}' --into out --to '{key}' *`);
    for (let at = 1; at < whole.length; at++) expect(box.bytes(`out/${at}`), `cut at ${at}`).toEqual(whole);
  },
);

test.for([
  [{ 'a.log': '1', 'b.log.gz': gzipSync('2') }, 'all.log', false],
  [{ a: gzipSync('1'), b: '2' }, 'all', false],
  [{ 'a.log.gz': gzipSync('1'), 'b.log.gz': gzipSync('2') }, 'all.log', false],
  [{ a: '1', b: '2' }, 'all.gz', true],
  [{ a: '1', 'b.gz': gzipSync('2') }, 'all.gz', true],
  [{ 'a.gz': gzipSync('1'), 'b.gz': gzipSync('2') }, 'all.gz', true],
  [{ 'a.tgz': gzipSync('1'), 'b.tgz': gzipSync('2') }, 'all.tgz', true],
  [{ 'a.gz.001': gzipSync('12').subarray(0, 11), 'a.gz.002': gzipSync('12').subarray(11) }, 'all.gz', true],
] as const)('an output is what its name says, case %#', async ([tree, name, isCompressed]) => {
  const box = new Sandbox(tree);
  await box.ok(`njoin -o ${name} *`);
  expect((isCompressed ? gunzipSync(box.bytes(name)) : box.bytes(name)).toString()).toBe('12');
});

test('pipes are looked at too, and read once', async () => {
  const script = 'njoin <(echo 1) <(echo 2 | gzip) a; njoin -o x.gz <(echo 4 | gzip) > /dev/null; gzip -dc x.gz';
  expect(await new Sandbox({ a: '3\n' }).ok(script)).toBe('1\n2\n3\n4\n');
});

test('a ._ file is left out', async () => {
  const box = new Sandbox({ 'a.txt': 'a\n', '._a.txt': '\0\x05\x16\x07' });
  expect(await box.ok('njoin ._a.txt a.txt; ls -A | njoin --lines; njoin -R --hidden .')).toBe('a\na\na\n');
});

test('tables whose header is longer than a block are merged by name too', async () => {
  const table = (order: string) => `{ seq -s, -f c%.0f ${order}; seq -s, ${order}; }`;
  const script = `${table('20000')} > a.csv; ${table('20000 -1 1')} > b.csv; njoin a.csv b.csv | uniq | cmp - a.csv; echo $?`;
  expect(await new Sandbox().ok(script)).toBe('0\n');
});

test.for([
  [[`${BOM}a`, `${BOM}b\n`], `${BOM}a\nb\n`],
  [['a\n', 'b\n', utf16le('é\n')], 'a\nb\né\n'],
  [[utf16le('a\n'), 'é\n'], fromBytes(utf16le('a\né\n'))],
  [[`${BOM}a`, 'b\n'], `${BOM}ab\n`],
] as const)(
  'text files that are each saved in their own way are merged as text, case %#',
  async ([contents, stdout]) => {
    expect(await merge('', numbered('.txt', contents))).toEqual({ stdout, notes: '' });
  },
);

test.for([
  'nsplit -l 1 --into p u.txt',
  `nsplit -l 1 --to 'p/{n}.srt' u.txt`,
  'mkdir p; split -b 3 --additional-suffix .txt u.txt p/x',
])('UTF-16 comes back from %s', async (split) => {
  const box = new Sandbox({ 'u.txt': utf16le('a\n東京\nc\n') });
  await box.ok(`${split}; njoin -o back.txt p/*`);
  expect(box.bytes('back.txt')).toEqual(box.bytes('u.txt'));
});
