import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, withFault } from '#support/system';

const kill = (before: string) => withFault({ before, action: 'SIGKILL' });
const SKIP = 'nrename --undo --on-conflict skip';

describe('identity', () => {
  test.for([2, 100])('among %i files, two that have changed places do not get the wrong names', async (count) => {
    const box = new Sandbox(files(Array.from({ length: count }, (_, index) => `a${index}`)));
    await box.ok('nrename s/a/b/ *; mv b0 x; mv b1 b0; mv x b1');
    await box.refuses('nrename --undo', /2 problems.*b0: now holds a file that the run put somewhere else/s);
  });

  test('files that were saved anew are undone with a note, even with inode numbers reused', async () => {
    const box = new Sandbox('a1 a2 a3');
    await box.ok('nrename s/a/b/ *; for name in b*; do cp -p $name new; mv new $name; done');
    expect((await box.run('nrename --undo')).stderr).toMatch(/b3, b2, b1: saved anew/);
    expect(box.tree()).toEqual(files('a1 a2 a3'));
  });

  test('a swap that was put back by hand is not taken for finished', async () => {
    const box = new Sandbox('a b');
    await box.run('nrename y/ab/ba/ a b', kill('rename b a'));
    await box.ok('mv .npaths-keep-* a');
    await box.refuses('nrename --resume', /cannot tell how far/);
  });

  test('a stranger at the new name is not taken for the file', async () => {
    const box = new Sandbox('a1 a2 stranger');
    await box.run('nrename s/a/b/ a*', kill('rename a2'));
    await box.ok('cp a2 new; mv new a2; mv stranger b2');
    await box.refuses('nrename --resume', /cannot tell how far/);
    const { stderr } = await box.run('rm a2; nrename --resume');
    expect(stderr).toMatch(/b2: .*resumed by name/);
    expect(stderr).not.toMatch(/finished/);
  });

  test('a log that was opened again under its old name does not stop a resume', async () => {
    const box = new Sandbox('a1 a2');
    await box.run('nrename s/a/b/ a*', kill('rename a2'));
    await box.ok('printf a1 > a1; nrename --resume');
    expect(box.tree()).toEqual(files('a1 b1<a1 b2<a2'));
  });
});

describe('--undo --on-conflict skip', () => {
  test('leaves out a deleted file, and prints only what it restores', async () => {
    const box = new Sandbox('1 2 3');
    await box.ok('nrename --shift 1 *; rm 3');
    await box.refuses('nrename --undo', /--on-conflict skip/);
    expect(await box.run(SKIP)).toMatchObject({
      stdout: '1\n3\n',
      stderr: expect.stringMatching(/skipped 1 path.*: 3/),
    });
    expect(box.tree()).toEqual(files('1 3'));
  });

  test('leaves no file of a cycle under a hidden name', async () => {
    const box = new Sandbox('a b c x');
    await box.ok('nrename y/abcx/bcay/ *; mv a t; mv y a; mv t y');
    await box.ok(SKIP);
    expect(box.tree()).toEqual(files('a<x b<a c<b y<c'));
  });

  test("does not rename in a stranger's folder", async () => {
    const box = new Sandbox('d/d1 dd');
    await box.ok('nrename s/d/e/ d d/d1 dd; mkdir d; printf d/e1 > d/e1');
    expect(await box.ok(SKIP)).toBe('dd\n');
    expect(box.tree()).toEqual(files('e/e1<d/d1 d/e1 dd'));
  });

  test('takes back a killed run that has lost a file', async () => {
    const box = new Sandbox('1 2 3 4');
    await box.run('nrename --shift 1 *', kill('rename 2'));
    await box.ok(`rm 5; ${SKIP}`);
    expect(box.tree()).toEqual(files('1 2 3'));
  });
});

describe('--here', () => {
  const lastId = '$(nrename --history | head -n 1 | cut -f1)';

  test('recovers a run whose drive has moved, with paths above its folder, and for good', async () => {
    const box = new Sandbox('usb/d/a usb/d/b usb/a');
    await box.run('cd usb/d; nrename y/ab/ba/ a b ../a', kill('rename b a'));
    await box.ok('mv usb usb1; mkdir usb');
    await box.refuses('cd usb1/d; nrename --resume', /--here/);
    await box.refuses(`cd usb1/d; nrename --resume --run ${lastId}`, /--run \w+ --here/);
    await box.refuses(`cd usb1/d; ${SKIP} --run ${lastId}`, /--run \w+ --here/);
    await box.ok(`cd usb1/d; nrename --resume --run ${lastId} --here`);
    expect(box.tree()).toEqual(files('usb/ usb1/d/b<usb/d/a usb1/d/a<usb/d/b usb1/b<usb/a'));
    await box.ok('cd usb1/d; nrename --undo; cd ../..; rmdir usb; mv usb1 usb');
    expect(box.tree()).toEqual(files('usb/d/a usb/d/b usb/a'));
  });

  test('leaves alone the paths that did not move with the folder', async () => {
    const box = new Sandbox('x/d/a x/a y/');
    await box.ok(`cd x/d; nrename s/a/b/ a ../a; mv ../d ../../y; cd -P .; nrename --undo --run ${lastId} --here`);
    expect(box.tree()).toEqual(files('y/d/a<x/d/a x/a'));
  });
});

test('a second undo says that all is undone', async () => {
  const box = new Sandbox('a');
  await box.ok('nrename s/a/b/ a; nrename --undo');
  await box.refuses('nrename --undo', /in this folder are already undone/);
});

test('a row of a map is not carried off with the folder that it goes into', async () => {
  const box = new Sandbox('current/q incoming/p next/n');
  const map = (rows: string) => ({ input: rows.replaceAll(' ', '\n') });
  await box.refuses(
    'nrename --map -',
    /incoming\/p: would not end up at current\/p/,
    map('current,old incoming/p,current/p'),
  );
  await box.ok('nrename --map -', map('current,old current/q,old/sub/q next,current incoming/p,current/p'));
  expect(box.tree()).toEqual(files('old/sub/q<current/q current/n<next/n current/p<incoming/p incoming/'));
});

test.runIf(has('git'))('a name that git would drop from its index is refused', async () => {
  const box = new Sandbox('a');
  await box.ok('git init -q; git add a');
  await box.refuses("nrename --git --to 'git~1' a", /does not take the name/);
  expect(await box.ok("nrename -q --git --to 'a~1' a; git ls-files")).toBe('a~1\na~1\n');
});

test('a file does not take the name that a new folder of the same batch needs', async () => {
  const box = new Sandbox('a b');
  const input = 'a,new\nb,new/b\n';
  await box.refuses('nrename -n --map -', /new: is needed for a new folder/, { input });
  await box.ok('nrename --on-conflict number --map -', { input });
  expect(box.tree()).toEqual(files('new_2<a new/b<b'));
});
