import { expect, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';

test.for([
  ['--print ranges f1 f3 f7', 'f[2] f[4-6]'],
  ['--print ranges --first -3 -- f_{-001,0000}', 'f_[-003..-002]'],
  ['--print ranges --last 2024-02 d2024-01-{01,30}', 'd[2024-01-02..2024-01-29] d[2024-01-31..2024-02-29]'],
  ['--print ranges f1 f50000000', 'f[2-49999999]'],
  ['--print numbers --first 1 --last 3 only_02', '01 03'],
  ['--first 3 --last 5 f1 f4 f9', 'f3 f5'],
  ['--step 10 --last 45 f10 f25 f30', 'f20 f40'],
  ['--step 7 w2024-01-{01,15}', 'w2024-01-08'],
  ['--as number --print ranges f202412 f202501', 'f[202413-202500]'],
  [`--match '(\\d{4}-\\d\\d)' m2024-0{1,3}-01`, 'm2024-02-01'],
  [`--match '_(\\d+)' a_1.x b_3.y`, '*_2.*'],
  ['--format json f1 f3', '{"path":"f2","number":2}'],
  ['pics', 'pics/2'],
  ['--type f --last 3 pics', 'pics/2 pics/3'],
  ['--exclude 1 --first 1 pics', 'pics/1 pics/2'],
  ['--format json IMG_{9999,0001,0003}', '{"path":"IMG_0002","number":2}'],
])('nseq-missing %s', async ([args, stdout]) => {
  expect(await new Sandbox('pics/1 pics/3/x pics/.5 pics/.7').run(`nseq-missing ${args}`)).toMatchObject({
    status: 1,
    stdout: lines(stdout),
  });
});

test.for([
  ['', /no sequence.*--match/],
  ['a1.txt b2.txt', /no sequence/],
  ['--as date f1 f2', /no sequence of dated/],
  ['f1 f50000000', /--print ranges/],
  ['--step 1 f1 f50000000', /--print ranges.*--max-missing/],
  ['-q scan{1..5}.png ch{2,3,5}.pdf {a..m}.txt', /ch\[4\].*--step 1/],
  ['a{1,3}.tmp', /no sequence/],
  ['icon{16,32,48}.png', /no sequence/],
  ['--max-missing 1 f1 f4', /2 are missing/],
  ['--first 5 --last 1 f1 f2', /--first comes after/],
  ['--first 2024-01-01 f1 f2', /does not fit/],
  ['--step 5m f1 f2', /--step 5m does not fit names that count numbers/],
  ['--step 0 f1 f2', /--step expected/],
  ['--days mon-fri f1 f2', /--days does not fit/],
  ['--days weekdays f1', /--days expected/],
  ['--first 2023-02-30 d2023-03-0{1,2}', /2023-02-30/],
  [`--match '(.)' f1 f2`, /group 1/],
] as const)('refuses nseq-missing %s', async ([args, message]) => {
  await new Sandbox().refuses(`nseq-missing ${args}`, message);
});

test.for([
  ['lines', 'cat', 'f_0050000.png\n'],
  ['CRLF', "sed 's/$/\\r/'", 'f_0050000.png\n'],
  ['NULs', "tr '\\n' '\\0'", 'f_0050000.png\0'],
])('a list of many blocks, as %s', async ([, convert, stdout]) => {
  const script = `seq -f f_%07.0f.png 60000 | grep -v 50000 | ${convert} | nseq-missing`;
  expect(await new Sandbox().run(script)).toMatchObject({ status: 1, stdout, stderr: '' });
});
