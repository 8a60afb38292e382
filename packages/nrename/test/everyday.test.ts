import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { utf16le } from '#support/encodings';
import { files, lines, Sandbox } from '#support/sandbox';

const messages = async (box, script) => (await box.run(script)).stderr;

describe('--batch', () => {
  test('a pair counts as one, and stays together', async () => {
    const box = new Sandbox('a.cr2 a.jpg b.jpg c.jpg');
    expect(await box.ok(`nrename --pair --batch 2 --into 'p{batch:02}' *`)).toBe(
      lines('p01/a.cr2 p01/a.jpg p01/b.jpg p02/c.jpg'),
    );
  });

  test('a seeded shuffle does not depend on the order of the list', async () => {
    const box = new Sandbox('a b c d e f g h');
    const deal = (seed) =>
      `nrename -n --format lines --sort random --seed ${seed} --batch x=75%,y=25% --into '{batch}'`;
    const dealt = await box.ok(`ls | ${deal(1)}`);
    expect(dealt).toMatch(/^(x\/.\n){6}(y\/.\n){2}$/);
    expect(await box.ok(`ls -r | ${deal(1)}`)).toBe(dealt);
    expect(await box.ok(`ls | ${deal(2)}`)).not.toBe(dealt);
  });
});

describe('{subdir}', () => {
  test.for([
    [`-R old/ --into 'new/{subdir}'`, 'new/a new/x/y/b'],
    [`-R "$PWD/old" --into '{subdir}'`, 'a x/y/b'],
    [`-R old --into '{subdir}/z'`, 'z/a x/y/z/b'],
    [`-R old/x --to '{subdir}/{name}'`, 'y/b'],
  ])('nrename %s', async ([args, expected]) => {
    expect(await new Sandbox('old/a old/x/y/b').ok(`nrename ${args}`)).toBe(lines(expected));
  });
});

describe('--names', () => {
  test.for([
    ['list', '\ufeff"x"\r\n\r\n é/y \r\n\r\n', '"x"\né_y\n'],
    ['list', utf16le('x\ré'), 'x\né\n'],
    ['list.csv', '"x, ""y""",\n,\nz,\n', 'x, "y"\nz\n'],
    ['list', 'x \0y\0', 'x \ny\n'],
  ])('reads %s: %j', async ([name, content, expected]) => {
    expect(await new Sandbox({ a2: '', a10: '', [name]: content }).ok(`nrename --names ${name} a2 a10`)).toBe(expected);
  });

  test.for([
    [`-e s/x/z/ a.jpg b.jpg`, 'z.1 y.2'],
    [`--into '{listed}' a.jpg b.jpg`, 'x.1/a.jpg y.2/b.jpg'],
    [`--pair --to '{listed}{ext}' *`, 'x.1.jpg x.1.xmp y.2.jpg'],
  ])('from stdin, with %s', async ([args, expected]) => {
    const box = new Sandbox('a.jpg a.xmp b.jpg');
    expect(await box.ok(`printf 'x.1\\ny.2\\n' | nrename --names - ${args}`)).toBe(lines(expected));
  });

  test('a list that is not in name order needs --sort', async () => {
    const box = new Sandbox({ a: '', b: '', list: 'x\ny\n' });
    await box.refuses('nrename --names list b a', /--sort none/);
    expect(await box.ok('nrename -n --sort none --names list b a')).toBe('b -> x\na -> y\n');
  });
});

describe('--grep', () => {
  test('reads what tables may be, across the edges of blocks', async () => {
    const box = new Sandbox({
      a: 'x\r\nNo. 1\r\nNo. 2\r\n',
      b: utf16le('x\rNo. é/3'),
      c: gzipSync('No. 4\n'),
      d: Buffer.from('no. \xe85\n', 'latin1'),
      e: 'No.\n6\n',
      'folder/f': 'No. 7\n',
    });
    const script = `NPATHS_BLOCK_BYTES=3 nrename --encoding latin1 --ignore-case --grep '^No\\. (.+)$|^$' --to '{1}' *`;
    expect(await box.ok(`mkfifo pipe; ${script}`)).toBe(lines('1 é_3 4 è5'));
  });

  test('a condition may use its groups, and one before that spares a file from being read', async () => {
    const box = new Sandbox({ a: 'n=9\n', b: 'n=10\n' });
    const tests = `--where '{name}!=gone' --grep 'n=(?<v>\\d+)' --where '{v}>9'`;
    expect(await box.ok(`nrename ${tests} --to 'v{v}' a b gone`)).toBe('v10\n');
  });

  test('stops at the first match, and refuses a line over the limit', async () => {
    const box = new Sandbox({ a: `hit\n${'x'.repeat(17 * 2 ** 20)}` });
    expect(await box.ok('nrename -n --grep hit --to b a')).toBe('a -> b\n');
    expect(await messages(box, 'nrename --grep miss --to b a')).toMatch(/a: has a line of over 16 MiB/);
  });

  test.for([
    [Buffer.from('fffe000078000000', 'hex'), /UTF-32/],
    [Buffer.from('caf\xe9 au lait\n', 'latin1'), /not UTF-8.*--encoding/s],
  ] as const)('refuses text that it would misread: %s', async ([b, message]) => {
    await new Sandbox({ a: 'café\n', b }).refuses('nrename --grep café --to c a b', message);
  });

  test('passes over a PDF, unless there is nothing else', async () => {
    const box = new Sandbox({ a: 'tea\n', b: '%PDF-1.4 tea\n' });
    await box.refuses('nrename --grep tea --to c b', /is a PDF/);
    expect(await box.ok('nrename -q --grep tea --to c a b')).toBe('c\n');
  });
});

test.for([
  ['--batch 2 --into p a', /uses \{batch\}/],
  [`--into '{subdir}' a`, /needs -R/],
  ['--names list a b p1', /2 names for 3 paths/],
  ['--names list --to x a b', /uses \{listed\}/],
  ['--names two.csv a b', /several columns/],
  ['--names - < list', /as operands/],
  [`--match '(.)' --grep '(.)' --to '{1}' a`, /both --match and --grep/],
  [`--match '(.)' --to '{1+1}' a`, /\{1\|add:1\}/],
  [`--to 'p{n}' a`, /--continue/],
  ['--to x a b list p1', /^nrename: x: a, b, list and 1 more would get this same name\n/],
])('refuses nrename %s', async ([args, message]) => {
  await new Sandbox({ ...files('a b p1'), list: '..\ny\n', 'two.csv': 'a,x\nb,y\n' }).refuses(
    `nrename ${args}`,
    message,
  );
});

test('a rule that matches only a folder points to --dirs', async () => {
  const box = new Sandbox('top/x2004/g top/f');
  expect(await messages(box, 'nrename -R s/2004/y/ top')).toMatch(/top\/x2004.*--dirs/);
  expect(await messages(box, 'nrename -R s/2005/y/ top')).not.toMatch(/--dirs/);
});

test('the history shortens a glob, and keeps the options after it', async () => {
  const history = await new Sandbox('f1 f2 f3 f4 f5 f6').ok('nrename s/f/x/ * --copy > /dev/null; nrename --history');
  expect(history.split('\t').at(-1)).toBe('nrename s/f/x/ f1 [and 5 more] --copy\n');
});
