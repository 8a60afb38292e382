import { expect, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';
import { hasTerminal, onTerminal } from '#support/system';

test.for([
  ['', 'k2_a k2_b k9_a k10_a k10_b k10_c'],
  ['--min 2 --max 2', 'k2_a k2_b'],
  ['--min 2 --max 2 --invert --print keys', 'k9 k10'],
  ['--skip 1 --print counts', '1\tk2 2\tk10'],
  ['--reverse --skip 1', 'k2_a k10_b k10_a'],
  ['--skip-size 10', 'k10_c'],
  ['--skip-size 0', 'k2_b k10_b k10_c'],
  ['--max 1 --format json', '{"key":"k9","paths":["k9_a"]}'],
])('ngroup --by {f1} %s', async ([args, stdout]) => {
  expect(await new Sandbox('k2_a k2_b k9_a k10_a k10_b k10_c').ok(`ngroup --by '{f1}' ${args} *`)).toBe(lines(stdout));
});

test('--each makes a group of each path, in sort order', async () => {
  const box = new Sandbox({ a: '333', b: '1', c: '22' });
  expect(await box.ok('ngroup --each --sort size --print counts a b c ./a')).toBe('1\tb\n1\tc\n1\ta\n');
});

test.for([
  ['--batch 2 --exec echo {batch:02}.zip {}', '01.zip a.x a.y\n02.zip b.x c.x\n'],
  [`--batch 2 --batch-by '{stem}' --print counts`, '3\t1\n1\t2\n'],
  ['--batch 9B --reverse --exec echo {key} {}', '1 c.x b.x a.y\n2 a.x\n'],
  ['--batch z=75%,y=25% --format json', '{"key":"z","paths":["a.x","a.y","b.x"]}\n{"key":"y","paths":["c.x"]}\n'],
])('ngroup %s', async ([args, stdout]) => {
  expect(await new Sandbox('a.x a.y b.x c.x').ok(`ngroup * ${args}`)).toBe(stdout);
});

test('a key that reads content names no link beside its file', async () => {
  const box = new Sandbox({ a: '->m', broken: '->nowhere', m: 'same', z: 'same' });
  expect(await box.run(`ln m n; ngroup --by '{md5}' --skip 1 *`)).toMatchObject({
    status: 0,
    stdout: 'z\n',
    stderr: expect.stringContaining('3 links'),
  });
});

test.for([
  ['--each --by-content a', /cannot be used together/],
  [`--batch 2 --by '{stem}' a`, /--batch-by/],
  ['--against . a', /--against needs/],
  ['--against . --by-content --invert --skip 1 a', /--against and --skip/],
  [`--against . --by '{n}' a`, /not \{n\}/],
] as const)('refuses %s', async ([args, message]) => {
  await new Sandbox('a').refuses(`ngroup ${args}`, message);
});

test.runIf(hasTerminal)('a terminal gets the groups set apart, and a count', async () => {
  const big = 'x'.repeat(1500);
  const box = new Sandbox({ a: big, b: big, c: big, d: 'two', e: 'two', f: 'lone' });
  const shown = await box.ok(onTerminal('ngroup --by-content --min 2 *; ngroup --by-content --skip 1 a f'));
  expect(shown.replaceAll('\r', '')).toBe(
    'a\nb\nc\n\nd\ne\nngroup: 2 sets of identical files; 3 extra copies take 3.0 kB\nngroup: no duplicates\n',
  );
});

test('a key that is a path is not printed as an option', async () => {
  expect(await new Sandbox('-rf/a').ok(`ngroup --by '{dir}' --print keys -- -rf/a`)).toBe('./-rf\n');
});
