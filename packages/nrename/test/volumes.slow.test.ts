import { describe, expect, test } from 'vitest';
import { files, readTree, Sandbox } from '#support/sandbox';
import { asOrdinaryUser, hasOtherDevice, mountVolume, onOtherDevice, withFault } from '#support/system';

describe.runIf(hasOtherDevice)('to another device', () => {
  test('modes, times, links and holes are kept, there and back', async () => {
    const box = new Sandbox({ 'd/f': 'text', 'd/caf\udce9': 'raw', 'd/link': '->f' });
    const far = onOtherDevice();
    const describeTree = (folder: string) =>
      box.ok(
        `cd ${folder}; find d -printf '%p %m %T+ %n %l\\n' | sed 's/\\(\\.[0-9]\\{3\\}\\)[0-9]*/\\1/' | sort; du -k d/holes; md5sum d/holes`,
      );
    await box.ok(
      `ln d/f d/hard; truncate -s 9M d/holes; chmod 604 d/f; chmod 751 d; touch -hd '2020-01-02 03:04:05.5' d/* d; touch -d 1960-01-01 d/holes`,
    );
    const original = await describeTree('.');
    await box.ok(`nrename --into ${far} d`);
    expect(box.tree()).toEqual({});
    expect(await describeTree(far)).toBe(original);
    await box.ok('nrename --undo');
    expect(await describeTree('.')).toBe(original);
  });

  test('a file that changes during its copy stays where it is', async () => {
    const box = new Sandbox('a');
    const far = onOtherDevice();
    const { stderr } = await box.run(
      `nrename --into ${far} a`,
      withFault({ before: '^futimes', action: 'sh:printf more >> a' }),
    );
    expect(stderr).toMatch(/changed while/);
    expect([box.tree(), readTree(far)]).toEqual([{ a: 'amore' }, {}]);
  });

  test('a copy that was edited after a kill is not taken for a spare', async () => {
    const box = new Sandbox('a');
    const far = onOtherDevice();
    await box.run(`nrename --into ${far} a`, withFault({ before: 'rename a .npaths-moved', action: 'SIGKILL' }));
    await box.ok(`printf edit >> ${far}/a`);
    await box.refuses('nrename --undo', /cannot tell/);
    expect(readTree(far)).toEqual({ a: 'aedit' });
  });

  test('a named pipe is refused', async () => {
    const box = new Sandbox('d/a');
    await box.ok('mkfifo d/pipe');
    await box.refuses(`nrename --into ${onOtherDevice()} d`, /special file/);
  });
});

test('a user who is not root is refused in a read-only folder, before anything moves', async () => {
  const box = new Sandbox('a locked/a');
  const nrename = asOrdinaryUser(box, 'nrename');
  await box.ok('chmod 555 locked');
  await box.refuses(`${nrename} s/a/b/ a locked/a`, /locked: cannot write.*permission denied/);
  await box.refuses(`${nrename} -n --into locked/sub a`, /permission denied/);
  expect(await box.ok(`chmod 300 locked; ${nrename} s/a/b/ locked/a; chmod 755 locked`)).toBe('locked/b\n');
});

test('a full volume rolls the batch back', async ({ skip }) => {
  const box = new Sandbox({ a: 'small', b: 'x'.repeat(1e6) });
  mountVolume(box, 'tiny', skip);
  await box.refuses('nrename --into volume/sub a b', /no space.*rolled back/);
});

test('on exFAT, which ignores case and has neither links nor a no-replace rename', async ({ skip }) => {
  const box = new Sandbox('outside');
  mountVolume(box, 'exfat', skip);
  const before = files('volume/FOO volume/DIR/IN volume/test.txt volume/Test.doc outside');
  box.write(before);
  await box.refuses(`cd volume; nrename --to '{stem}' test.txt Test.doc`, /same name/);
  await box.refuses('cd volume; nrename --to foo test.txt', /already exists/);
  await box.refuses(`cd volume; nrename -e 's/FOO/a:b/' -e s/test/x/ FOO test.txt`, /rolled back/);
  expect(await box.ok(`cd volume; nrename --to '{name|title}' FOO foo DIR dir/IN`)).toBe('Dir\nFoo\nDir/In\n');
  await box.ok('nrename --into volume outside');
  expect(box.tree()).toEqual(
    files('volume/Foo<volume/FOO volume/Dir/In<volume/DIR/IN volume/test.txt volume/Test.doc volume/outside<outside'),
  );
  await box.ok('nrename --undo; cd volume; nrename --undo');
  expect(box.tree()).toEqual(before);

  await box.run('cd volume; nrename y/O/o/ FOO', withFault({ before: '^rename .npaths', action: 'SIGKILL' }));
  expect(await box.ok('cd volume; nrename --resume -q; ls')).toBe('Foo\nDIR\nFoo\nTest.doc\ntest.txt\n');
});
