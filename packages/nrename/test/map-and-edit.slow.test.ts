import { expect, test } from 'vitest';
import { SAVED_AS } from '#support/encodings';
import { files, HOSTILE_NAMES, nulList, readTree, Sandbox, writeTree } from '#support/sandbox';
import { hasTerminal, onTerminal } from '#support/system';

function withMap(tree: string, map: string | Buffer) {
  const box = new Sandbox(tree);
  writeTree(box.scratch, { map });
  return box;
}

test.for(Object.entries(SAVED_AS))('a map saved as %s', async ([, save]) => {
  const box = withMap('a é', save('old name,new name\na,é\né,d/a\n'));
  await box.ok('nrename --map $T/map');
  expect(box.tree()).toEqual(files('é<a d/a<é'));
});

test.for([
  ['no header', 'a,b\n', 'a', 'b<a'],
  ['a title', 'Renames for March,\n\nfrom,to\na,b\n', 'a', 'b<a'],
  ['the columns the other way round, and notes', 'Note;Target;Source\nx;b;a\n', 'a', 'b<a'],
  ['semicolons in names', 'a;1,b;1\n', 'a;1', 'b;1<a;1'],
  ['commas in names', 'a,1;b,1\n', 'a,1', 'b,1<a,1'],
  ['spaces round the names', 'a , b \n', 'a', 'b<a'],
  ['a name that ends in a space', 'a\u00a0,b\n', 'a\u00a0', 'b<a\u00a0'],
  ['an accent in the other Unicode form', 'e\u0301,x\n', 'é', 'x<é'],
  ['a quoted newline', '"a\n1",b\n', 'a\n1', 'b<a\n1'],
])('a map with %s', async ([, map, before, after]) => {
  const box = withMap(before, map);
  await box.ok('nrename --map $T/map');
  expect(box.tree()).toEqual(files(after));
});

test('a map in a code page says so, and --encoding reads it', async () => {
  const box = withMap('é', Buffer.from('e92c80', 'hex'));
  await box.refuses('nrename --map $T/map', /--encoding/);
  expect(await box.ok('nrename --map $T/map --encoding windows-1252')).toBe('€\n');
});

test.for([
  ['a,x\n./a,y\n', /listed twice, in rows 1 and 2/],
  ['a,\nb,x\n', /row 1 should have two columns/],
  ['a,x,y\n', /two columns/],
  ['a,"x\n', /never closed/],
  ['a -> x\nb,y\n', /row 1 should have two columns/],
  ['gone.jpg,x.jpg\nold,new\nb,y\n', /gone.jpg/],
  ['a,b\n', /already exists/],
] as const)('the map %j is refused', async ([map, message]) => {
  await withMap('a b', map).refuses('nrename --map $T/map', message);
});

test.for([
  ['--rules $T/map é', 's/é/e/'],
  ['--names $T/map é', 'thé'],
  ['--map $T/map', 'é,thé'],
])('%s refuses a code page, and --encoding reads it', async ([args, text]) => {
  const box = withMap('é', Buffer.from(text, 'latin1'));
  await box.refuses(`nrename ${args}`, /map: is not UTF-8.*--encoding/);
  expect(await box.ok(`nrename ${args} --encoding latin1`)).toBe(text.includes('/') ? 'e\n' : 'thé\n');
});

test('a NUL list of short names is no UTF-16', async () => {
  expect(await new Sandbox('a b').ok(`printf 'p\\0q\\0' | nrename --names - a b`)).toBe('p\nq\n');
});

test.for([
  ['--map', `seq 2000000 | sed 's/.*/a&,b&/'`, /over the limit of \d+ MiB of memory/],
  ['a --names', 'seq 3000000', /over the limit of \d+ MiB of memory/],
  ['a --names', `head -c 20M /dev/zero | tr '\\0' '\\n'`, /has 0 names/],
] as const)('nrename %s does not run out of memory on %s', async ([args, make, message]) => {
  const script = `${make} > $T/big; NODE_OPTIONS=--max-old-space-size=200 nrename ${args} $T/big`;
  await new Sandbox('a').refuses(script, message);
});

test('--match chooses rows of a map', async () => {
  expect(await withMap('a b', 'a,x\nb,y\n').ok('nrename --map $T/map --match b')).toBe('y\n');
});

test('any name survives an editor that adds a BOM and CRLF, and trims lines', async () => {
  const names = [...HOSTILE_NAMES, 'trailing ', "$'x'", 'back\\slash\t', 'Icon\r']
    .map((name) => `OLD${name}`)
    .concat("$'same'");
  const box = new Sandbox(files(names));
  const edit = `const file = process.argv[2], fs = require('fs');
    fs.writeFileSync(file, '\\ufeff' + fs.readFileSync(file, 'utf8').replaceAll('OLD', 'NEW').replace(/ *\\n/g, '\\r\\n'));`;
  writeTree(box.top, { 'edit.cjs': edit });
  await box.ok('nrename --edit', { input: nulList(names), env: { VISUAL: '', EDITOR: 'node ~/edit.cjs' } });
  expect(box.tree()).toEqual(files(names.map((name) => `${name.replace('OLD', 'NEW')}<${name}`)));
  expect(readTree(box.scratch)).toEqual({});
});

test('a rejected edit is kept, and can be tried again', async () => {
  const box = new Sandbox('a b');
  const stderr = await box.refuses('nrename --edit a', /already exists.*kept in/s, { env: { VISUAL: 'echo b >' } });
  await box.ok(`rm b; ${/VISUAL=.*/.exec(stderr)[0]} nrename --edit a`);
  expect(box.tree()).toEqual(files('b<a'));
});

// The editor's first answer has a line too many, its second is a name in use, and its third is right.
test.runIf(hasTerminal).for([
  ['\ny\n', 0, 'c<a b'],
  ['n\n', 2, 'a b'],
] as const)('on a terminal, a rejected edit is opened again on the answers %j', async ([input, status, after]) => {
  const box = new Sandbox('a b');
  writeTree(box.top, {
    edit: 'case $(cat "$1") in a) printf "x\\ny\\n";; x*) echo b;; b) echo c;; esac > ~/new; cp ~/new "$1"',
  });
  const result = await box.run(onTerminal('nrename --edit a'), { input, env: { VISUAL: 'sh ~/edit' } });
  expect(result.stdout).toMatch(status === 0 ? /now has 2.*again\?.*already exists.*again\?/s : /again\?.*kept in/s);
  expect(result.status).toBe(status);
  expect(box.tree()).toEqual(files(after));
});

test.for([
  ['echo x >', /had 2 lines and now has 1/],
  ["printf 'x\\n\\n' >", /empty/],
  ['false', /editor false failed/],
] as const)('the editor %j changes nothing', async ([editor, message]) => {
  await new Sandbox('a b').refuses('nrename --edit a b', message, { env: { VISUAL: editor } });
});

test('with no editor set, vi is run, and the user is told what to do', async () => {
  const box = new Sandbox('a b');
  const withVi = (script) =>
    `printf '#!/bin/sh\\n%s\\n' '${script}' > ~/vi; chmod +x ~/vi; PATH=~:$PATH VISUAL= EDITOR= nrename --edit a b`;
  await box.refuses(withVi('exit 1'), /editor vi failed.*\n.*VISUAL or EDITOR/);
  await box.refuses(withVi('test -c /dev/stderr && exit 1').replace('nrename', 'setsid -w nrename'), /no terminal/);
  expect((await box.run(withVi('sed -i s/a/c/ "$1"'))).stderr).toMatch(/opening vi: .*save and quit/);
  expect(box.tree()).toEqual(files('c<a b'));
});
