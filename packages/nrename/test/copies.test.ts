import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { files, HOSTILE_NAMES, nulList, Sandbox } from '#support/sandbox';
import { hasOtherDevice, isLinux, onOtherDevice, withFault } from '#support/system';

test('a copy keeps mode and times, of any name, and its undo removes it', async () => {
  const box = new Sandbox(files(HOSTILE_NAMES));
  await box.ok("chmod 604 'a b'; touch -d '1960-01-02 03:04:05.123456789' 'a b'");
  await box.ok('nrename --copy --into o', { input: nulList(HOSTILE_NAMES) });
  expect(box.tree()).toEqual(files([...HOSTILE_NAMES, ...HOSTILE_NAMES.map((name) => `o/${name}<${name}`)]));
  if (isLinux) expect(await box.ok("stat -c '%a %y' 'o/a b'")).toBe('604 1960-01-02 03:04:05.123456789 +0000\n');
  await box.ok('nrename --undo -0');
  expect(box.tree()).toEqual(files(HOSTILE_NAMES));
});

test('only copies are printed, so that the next command never gets a source', async () => {
  const box = new Sandbox('a1 a2 b2 other');
  await box.ok('nrename --copy --on-conflict skip s/a/b/ a1 a2 other | xargs rm');
  expect(box.tree()).toEqual(files('a1 a2 b2 other'));
});

test('what a copy cannot do is refused before anything is made', async () => {
  const box = new Sandbox('1 2 d/f');
  await box.refuses('nrename --copy --shift 1 1 2', /2: already exists, so 1 cannot be copied/);
  await box.refuses('nrename --copy s/$/x/ d d/f', /d\/f: is inside d, which is copied too/);
  await box.refuses('nrename --copy --into d/sub d', /into itself/);
  if (hasOtherDevice) await box.refuses(`nrename -n --link --into ${onOtherDevice()} 1`, /another filesystem.*--copy/s);
});

test('a link is undone even after an edit, but not if it is the last name', async () => {
  const box = new Sandbox('a1 a2');
  await box.ok('nrename --link s/a/b/ a*; test a1 -ef b1; printf more >> b1; rm a2');
  await box.refuses('nrename --undo', /b2: its source a2 is gone/);
  await box.ok('nrename --undo --on-conflict skip');
  expect(box.tree()).toEqual({ a1: 'a1more', b2: 'a2' });
});

test('the undo of a copy keeps every copy that may be the last of its bytes', async () => {
  const box = new Sandbox('s/gone s/edited s/touched s/replaced s/linked s/deleted s/plain s/dir/f');
  await box.ok(`nrename --copy --into o s/*; cp -p s/replaced $T/time; rm s/gone o/deleted
    printf x >> o/edited; touch -d 2001-01-01 o/touched; printf S/REPLACED > s/replaced; touch -r $T/time s/replaced
    ln -sf ../o/linked s/linked; printf new > o/dir/new`);
  await box.refuses('nrename --undo', /6 problems.*--on-conflict skip/s);
  expect(await box.ok('nrename --undo --on-conflict skip; ls o')).toBe(
    's/plain\ndir\nedited\ngone\nlinked\nreplaced\ntouched\n',
  );
});

test('the undo of a copy keeps it if the old folder has become a link to the new one', async () => {
  const box = new Sandbox('s/a');
  await box.ok('nrename --copy --into o s/a; ln o/a other; rm -r s; ln -s o s');
  await box.refuses('nrename --undo', /lead to this very file/);
});

test('a copy whose source changes meanwhile does not appear', async () => {
  const box = new Sandbox('a');
  const fault = withFault({ before: '^fchmod', action: 'sh:printf more >> a' });
  expect((await box.run('nrename --copy s/a/b/ a', fault)).stderr).toMatch(/changed while.*rolled back/);
  expect(box.tree()).toEqual({ a: 'amore' });
});

test('nor does one whose source is rewritten with its size and time kept', async () => {
  const box = new Sandbox('a');
  const fault = withFault({ before: '^fchmod', action: 'sh:cp -p a $T/time; printf X > a; touch -r $T/time a' });
  expect((await box.run('nrename --copy s/a/b/ a', fault)).stderr).toMatch(/changed while.*rolled back/);
  expect(box.tree()).toEqual({ a: 'X', 'b.recovered': 'a' });
});

describe('--skip-identical', () => {
  const COMMAND = 'nrename -R card --copy --skip-identical --on-conflict number --into lib';

  test('finds the bytes at the target, at any numbered form of it, and in the batch', async () => {
    const lib = { 'lib/p.jpg': 'one', 'lib/p_7.jpg': 'two' };
    const card = { 'card/1/p.jpg': 'one', 'card/2/p.jpg': 'two', 'card/3/p.jpg': 'new', 'card/4/p.jpg': 'new' };
    const box = new Sandbox({ ...lib, ...card });
    const first = await box.run(COMMAND);
    expect([first.stdout, first.stderr]).toEqual(['lib/p_2.jpg\n', expect.stringMatching(/skipped 3 identical/)]);
    expect(await box.ok(COMMAND)).toBe('');
    expect(box.tree()).toEqual({ ...lib, ...card, 'lib/p_2.jpg': 'new' });
  });

  test('compares the last byte too, among many files of one size', async () => {
    const content = (last: number) => Buffer.concat([Buffer.alloc(1_100_000), Buffer.from([last])]);
    const box = new Sandbox(Object.fromEntries([...Array(14).keys()].map((at) => [`card/${at}/p`, content(at % 12)])));
    expect(await box.ok(`${COMMAND} | wc -l; ${COMMAND} | wc -l`)).toMatch(/^ *12\n *0\n$/);
  });

  test('moves nothing onto its equal, deletes nothing, and does not count on a file that leaves', async () => {
    const box = new Sandbox({ 1: 'same', 2: 'same', 'x/a': 'same', a: 'same', 'x/b': 'same', b: '->x/b' });
    await box.refuses('nrename --skip-identical --into . x/a x/b', /^nrename: \.\/b: already exists/);
    expect(await box.ok('nrename --skip-identical --into . x/a; nrename --skip-identical --shift 1 1 2')).toBe(
      'x/a\n2\n3\n',
    );
    expect(Object.keys(box.tree()).sort()).toEqual(['2', '3', 'a', 'b', 'x/a', 'x/b']);
  });

  test('does not call a file identical if its equal is skipped for a conflict', async () => {
    const box = new Sandbox({ 'card/1/p': 'new', 'card/2/p': 'new', 'lib/p': 'old' });
    expect((await box.run(COMMAND.replace('number', 'skip'))).stderr).toMatch(/^nrename: skipped 2 paths.*\n$/);
  });

  test('keeps a pair together: a new sidecar joins its photo, and a common one is still copied', async () => {
    const lib = { 'lib/p.jpg': 'first photo', 'lib/p.aae': 'edit', 'lib/p_2.jpg': 'second photo' };
    const card = {
      ...{ 'card/2/p.jpg': 'second photo', 'card/2/p.xmp': 'tags' },
      ...{ 'card/3/p.heic': 'third photo', 'card/3/p.aae': 'edit' },
      ...{ 'card/4/p.heic': 'third photo', 'card/4/p.xmp': 'more' },
    };
    const box = new Sandbox({ ...lib, ...card });
    await box.ok(`${COMMAND} --pair`);
    const added = {
      'lib/p_2.xmp': 'tags',
      'lib/p_3.heic': 'third photo',
      'lib/p_3.aae': 'edit',
      'lib/p_3.xmp': 'more',
    };
    expect(box.tree()).toEqual({ ...lib, ...card, ...added });
    expect(await box.ok(`${COMMAND} --pair`)).toBe('');
  });

  test.for(['', '--copy'])('does not take a source for a numbered form of its own target %s', async (copy) => {
    const box = new Sandbox('report.pdf report_2024.pdf');
    await box.refuses(`nrename ${copy} --skip-identical s/_2024// report_2024.pdf`, /report.pdf: already exists/);
  });

  test("does not let one photo's sidecar stand in for another's, even if it is the larger file", async () => {
    const lib = { 'lib/p.jpg': '1', 'lib/p_2.jpg': '2', 'lib/p_2.xmp': 'stars' };
    const box = new Sandbox({ ...lib, 'card/p.jpg': '1', 'card/p.xmp': 'stars' });
    expect(await box.ok(`${COMMAND} --pair`)).toBe('lib/p.xmp\n');
  });

  test("keeps an edited sidecar away from another photo's stem", async () => {
    const lib = { 'lib/p.jpg': '1', 'lib/p_2.jpg': '2', 'lib/p_2.xmp': 'old' };
    const box = new Sandbox({ ...lib, 'card/p.jpg': '2', 'card/p.xmp': 'new' });
    expect(await box.ok(`${COMMAND} --pair; ${COMMAND} --pair`)).toBe('lib/p_3.jpg\nlib/p_3.xmp\n');
  });

  test('refuses to put two shots under one stem, but lets a sidecar join its photo', async () => {
    const box = new Sandbox('lib/p.cr2 lib/q.cr2 one/p.jpg one/p.aae two/q.xmp');
    const note = async (card) => (await box.run(`nrename -R ${card} --copy --pair --skip-identical --into lib`)).stderr;
    expect(await note('one')).toMatch(/would get the same stem as lib\/p.cr2/);
    expect(await note('two')).toBe('');
  });

  test('brings all bytes of any pairs, and leaves nothing for a second run', async () => {
    const content = fc.option(fc.constantFrom('a', 'b', 'cc', 'ddd'), { freq: 3 });
    const pairs = fc.array(fc.tuple(content, content, content), { minLength: 2, maxLength: 5 });
    const card = fc
      .sample(pairs, { seed: 8, numRuns: 100 })
      .flatMap((all, trial) =>
        all.flatMap((members, pair) =>
          members.flatMap((bytes, at) =>
            bytes ? [[`card/${pair}/t${trial}.${['jpg', 'cr2', 'jpg.xmp'][at]}`, bytes]] : [],
          ),
        ),
      );
    const box = new Sandbox(Object.fromEntries(card));
    await box.ok(`${COMMAND} --pair`);
    const unnumbered = (entries) => entries.map(([path, bytes]) => `${path.replace(/.*\/|_\d+/g, '')} ${bytes}`);
    const lib = Object.entries(box.tree()).filter(([path]) => path.startsWith('lib/'));
    expect(new Set(unnumbered(lib))).toEqual(new Set(unnumbered(card)));
    expect(await box.ok(`${COMMAND} --pair`)).toBe('');
  });
});

test('a pair does not get the stem of another, whether that is in the batch or in the folder', async () => {
  const box = new Sandbox('a.jpg b.png b.xmp old/x.mov');
  await box.refuses("nrename --pair --to 'x{ext}' a.jpg b.*", /same stem as a\.jpg/);
  await box.ok("nrename --pair --on-conflict number --into old --to 'x{ext}' a.jpg b.*");
  expect(box.tree()).toEqual(files('old/x.mov old/x_2.jpg<a.jpg old/x_3.png<b.png old/x_3.xmp<b.xmp'));
});

test('a pair that is skipped keeps its stem from the pair that wanted it', async () => {
  const box = new Sandbox('1.png 2.jpg 3.jpg');
  await box.ok("nrename --pair --on-conflict skip --start 2 --to '{n}{ext}' 1.png 2.jpg");
  expect(box.tree()).toEqual(files('1.png 2.jpg 3.jpg'));
});
