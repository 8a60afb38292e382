import { expect, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';

// Listings as people have them, and what is missing from each. The answers are model-labelled.
test.for([
  ['render frames', 'shot_v2.{0001,0002,0004}.exr shot_v2.mov notes1.txt Thumbs.db', ['shot_v2.0003.exr']],
  ['two passes', '{beauty,depth}.{1001,1003}.exr', ['beauty.1002.exr', 'depth.1002.exr']],
  ['two versions', 'a_v1_{1,2,3}.png a_v2_{1,3}.png', ['a_v2_2.png']],
  ['negative frames', 's.{-002,0000,0001}.exr img-{1,2}.png', ['s.-001.exr']],
  ['a counter that is not last', 'f_{1,2,4}.0001.exr', ['f_3.0001.exr']],
  [
    'a camera dump',
    `IMG_0001.JPG IMG_0002.jpg 'IMG_0002 (1).jpg' IMG_0004.JPG IMG_0005.JPG MVI_0003.MOV`,
    ['IMG_0003.JPG'],
  ],
  ['a dump with an edit', 'DSC_1.jpg DSC_2-edit.jpg DSC_3.jpg', []],
  ['an album', '01-intro.mp3 02-interlude.mp3 04-in.mp3 cover1.jpg bonus7.mp3', ['03-*.mp3']],
  ['an album with numbers in titles', `'01 Song 2.flac' '02 1979.flac' '04 Part 1.flac'`, ['03 *.flac']],
  ['an album with a track twice', `'01 a.mp3' '01 a (1).mp3' '02 b.mp3' '04 d.mp3'`, ['03 *.mp3']],
  ['an album with a title twice', `'1 A.mp3' '2 Interlude.mp3' '3 B.mp3' '4 Interlude.mp3'`, []],
  ['two discs', `'1-01 a.m4a' '1-03 c.m4a' '2-01 x.m4a' '2-02 y.m4a'`, ['1-02 *.m4a']],
  [
    'two seasons',
    'Show.S01E{01.Pilot,03.End}.720p.mkv Show.S02E{01.Back,02.On,04.Off}.720p.mkv',
    ['Show.S01E02.*.720p.mkv', 'Show.S02E03.*.720p.mkv'],
  ],
  [
    'split archives',
    'a.7z.00{1,3} b.part{01,03}.rar c.z{01,03} c.zip d.r{00,02} d.rar',
    ['a.7z.002', 'b.part02.rar', 'c.z02', 'd.r01'],
  ],
  ['rotated logs', 'syslog syslog.1 syslog.{2,4}.gz', ['syslog.3.gz']],
  ['daily backups', 'db-2024-{02-28,03-01}.sql.gz db-latest.sql.gz db-1.sql.gz', ['db-2024-02-29.sql.gz']],
  ['compact days', 'b{20231231,20240102}.tar', ['b20240101.tar']],
  ['days with underscores', 'x_2024_01_31 x_2024_02_02', ['x_2024_02_01']],
  ['months', 'stmt-{202412,202502}.pdf r_{2023-11,2024-01}.csv', ['r_2023-12.csv', 'stmt-202501.pdf']],
  [
    'backups with times',
    'db_2024-01-01T03:00:01Z.gz db_2024-01-01T15:00:09Z.gz db_2024-01-03T03:00:04Z.gz',
    ['db_2024-01-02T*.gz'],
  ],
  ['backups at one time', 'db-20240101-0300.gz db-20240103-0300.gz', ['db-20240102-0300.gz']],
  ['glued times', 's{20240101120000,20240101130000,20240103090000}.log', ['s20240102*.log']],
  [
    'phone photos',
    'IMG_20240101_120001.jpg IMG_20240101_120003.jpg IMG_20240101_120003_1.jpg IMG_20240102_080000.jpg',
    [],
  ],
  ['screenshots', `'Shot 2024-01-01 at 9.05.01.png' 'Shot 2024-01-03 at 10.05.01.png'`, ['Shot 2024-01-02 at *.png']],
  ['a counter after a date', '20240101_{0001,0002,0004}.jpg', ['20240101_0003.jpg']],
  ['a long counter after a date', '20240101_{1058,1059,1061}.jpg', ['20240101_1060.jpg']],
  ['invoices that only look like months', 'inv-2024-{11,12,14}.pdf', ['inv-2024-13.pdf']],
  ['numbers that only look like months', 'f{202411,202413}', ['f202412']],
  ['outgrown and mixed padding', 'a{08,09,10,12} b{98,100} c001 c02 c004', ['a11', 'b99', 'c003']],
  ['very long numbers', 'n9999999999999999999{7,9}', ['n99999999999999999998']],
  ['a name given twice, and folders', 'd/f1 ./d/f1 d/f3 e/f5', ['d/f2']],
] as const)('%s', async ([, names, missing]) => {
  const { status, stdout } = await new Sandbox().run(`printf '%s\\n' ${names} | nseq-missing`);
  expect(stdout.split('\n').slice(0, -1)).toEqual(missing);
  expect(status).toBe(missing.length > 0 ? 1 : 0);
});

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
])('nseq-missing %s', async ([args, stdout]) => {
  expect(await new Sandbox('pics/1 pics/3/x pics/.5 pics/.7').run(`nseq-missing ${args}`)).toMatchObject({
    status: 1,
    stdout: lines(stdout),
  });
});

test.for([
  ['L{1,2,4}_R{1,2}.fq', /L1_R\[1-2\].fq.*as the counter; --match/],
  ['01-a.mp3 02-b.mp3', /as the counter/],
  ['f1 f500', /498 missing against 2 present.*--match/],
  ['f001 f02', /padding/],
  ['--step 2 f1 f2 f3', /1 member off the --step/],
  ['f1 f2 alpha_1 beta_2 gamma_4', /3 numbered names.*unchecked/],
  ['clip_v2_{1,3}.png notes4.txt', /^$/],
] as const)('what it says of %s', async ([args, message]) => {
  expect((await new Sandbox().run(`nseq-missing ${args}`)).stderr).toMatch(message);
});

test.for([
  ['', /no sequence.*--match/],
  ['a1.txt b2.txt', /no sequence/],
  ['--as date f1 f2', /no sequence of dated/],
  ['f1 f50000000', /--print ranges.*--max-missing/],
  ['--max-missing 1 f1 f4', /2 are missing/],
  ['--first 5 --last 1 f1 f2', /--first comes after/],
  ['--first 2024-01-01 f1 f2', /does not fit/],
  [`--match '(.)' f1 f2`, /group 1/],
] as const)('refuses nseq-missing %s', async ([args, message]) => {
  await new Sandbox().refuses(`nseq-missing ${args}`, message);
});
