import { describe, expect, test } from 'vitest';
import { listOperations } from '#support/operations';
import { files, readTree, Sandbox, writeTree } from '#support/sandbox';
import { asOrdinaryUser, has, hasOtherDevice, mountVolume, onOtherDevice, withFault } from '#support/system';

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

  test.for([
    ['during its copy', '^futimes'],
    ['after its copy was checked', '^exclusive-rename .*tmp'],
  ])('a file that changes %s stays where it is', async ([, before]) => {
    const box = new Sandbox('a');
    const far = onOtherDevice();
    const { stderr } = await box.run(`nrename --into ${far} a`, withFault({ before, action: 'sh:printf more >> a' }));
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

  test.for([
    ['emptied', '^exclusive-rename .*tmp', ': > FAR/.npaths-tmp-*/f'],
    ['overwritten', '^fchmod', 'printf D/F > FAR/.npaths-tmp-*/f'],
  ])('a hidden copy that is %s by someone else costs no source', async ([, before, script]) => {
    const box = new Sandbox('d/f');
    const far = onOtherDevice();
    const action = `sh:bash -c '${script.replace('FAR', far)}'`;
    await box.refuses(`nrename --into ${far} d`, /differs from it; all was rolled back/, withFault({ before, action }));
    expect(readTree(far)).toEqual({});
  });

  test('what is written to a source after it was set aside is kept', async () => {
    const box = new Sandbox('a b');
    const far = onOtherDevice();
    const fault = withFault({
      before: '^rename b .npaths-moved',
      action: "sh:bash -c 'printf more >> .npaths-moved-*'",
    });
    expect((await box.run(`nrename --into ${far} a b`, fault)).stderr).toMatch(/kept a.recovered: /);
    expect(box.tree()).toEqual({ 'a.recovered': 'amore' });
  });

  test('a batch takes one round of syncs, which ends before the first source loses its name', async () => {
    const box = new Sandbox();
    const far = onOtherDevice();
    writeTree(far, files('a b c d e f g h'));
    const operations = await listOperations(box, `nrename --no-journal --into . ${far}/*`);
    const kinds = operations
      .map((operation) => operation.split(' ')[0])
      .filter((kind) => /^(fsync|rename|unlink)/.test(kind));
    expect(kinds.join(' ')).toMatch(/^(fsync ){1,9}(rename ){8}(fsync ){2}(unlink ){8}fsync$/);
  });

  test('a folder that has another filesystem mounted inside it is refused', async ({ skip }) => {
    const box = new Sandbox('d/a');
    mountVolume(box, 'tmpfs', skip, 'd/volume');
    box.write(files('d/volume/b'));
    await box.refuses(`nrename --into ${onOtherDevice()} d`, /d\/volume is another filesystem/);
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

test('a rollback from a volume without modes leaves the very same files, and an undo restores the mode', async ({
  skip,
}) => {
  const box = new Sandbox({ 'd/a.key': 'secret', 'd/b.bin': Buffer.alloc(17e6, 1) });
  mountVolume(box, 'exfat', skip);
  const describeKey = "stat -c '%i %a %h %y' d/a.key";
  const before = await box.ok(`chmod 600 d/a.key; ln d/a.key other; ${describeKey}`);
  expect((await box.run('nrename --into volume d/*')).stderr).toMatch(/no space.*rolled back/);
  expect(await box.ok(describeKey)).toBe(before);
  expect(await box.ok('nrename -q --into volume d/a.key; nrename --undo; stat -c %a d/a.key')).toMatch(/\n600\n$/);
});

test('on exFAT, names without an ASCII letter clash by case, and undo knows files by size and time', async ({
  skip,
}) => {
  const box = new Sandbox();
  mountVolume(box, 'exfat', skip);
  box.write(files('volume/фото volume/я'));
  await box.refuses("cd volume; printf 'фото,Дом\\nя,ДОМ\\n' | nrename -n --map -", /same name/);
  await box.ok("cd volume; nrename --to '{n}' *; mv 1 x; mv 2 1; mv x 2");
  await box.refuses('cd volume; nrename --undo', /put somewhere else/);
});

test.runIf(has('setfacl') && has('getfattr'))(
  'extended attributes and ACLs are carried, or their loss is told',
  async ({ skip }) => {
    const box = new Sandbox('d/a');
    mountVolume(box, 'tmpfs', skip);
    mountVolume(box, 'exfat', skip, 'card');
    if ((await box.run('touch volume/x; setfattr -n user.a volume/x; rm volume/x')).status !== 0)
      skip('tmpfs takes none here');
    const dump = 'getfattr -d -m "user|posix" d d/a; stat -c %a d/a';
    const before = await box.ok(`setfattr -n user.tag -v red d d/a; chmod 400 d/a; setfacl -m u:1234:rw d/a; ${dump}`);
    expect(before).toMatch(/posix_acl_access.*user\.tag/s);
    expect((await box.run('nrename --copy --into card d')).stderr).toMatch(
      /d and 1 other file: the target did not take/,
    );
    expect(await box.run('nrename --into volume d')).toMatchObject({ status: 0, stderr: '' });
    expect(await box.ok(`cd volume; ${dump}`)).toBe(before);
  },
);

test("a folder of a container's image is moved by copying, each file with its own content", async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'tmpfs', skip, 'lower');
  box.write(files('lower/d/a lower/d/b lower/d/c'));
  await box.ok('cp -al lower/d lower/older');
  mountVolume(box, 'overlay', skip);
  expect(BigInt(await box.ok('stat -c %i volume/d/a'))).toBeGreaterThan(2n ** 53n);
  await box.run('cd volume; nrename s/d/e/ d', withFault({ before: '^unlink d/b', action: 'SIGKILL' }));
  await box.ok('cd volume; nrename --resume');
  expect(await box.ok('cd volume; ls -A; cat e/*')).toBe('e\nolder\nlower/d/alower/d/blower/d/c');
  await box.ok('cd volume; nrename --undo; nrename y/ab/ba/ older/a older/b; nrename --undo');
  expect(readTree(`${box.dir}/volume`)).toEqual(readTree(`${box.dir}/lower`));
});

// With its cache, rclone 1.60 reads the files of a renamed folder as empty until they are uploaded, also after mv.
test.for([
  ['rclone', 'd/f', 'e/f'],
  ['cached rclone', 'd', 'e'],
] as const)('on a real %s mount, every kind of step works', async ([kind, from, to], { skip }) => {
  const box = new Sandbox(`a b ${from}`);
  mountVolume(box, kind, skip);
  await box.ok('nrename --into volume a d; nrename --copy --into volume b; cd volume; nrename y/abd/bae/ *');
  expect(box.tree()).toEqual(files(`b volume/b<a volume/a<b volume/${to}<${from}`));
  await box.ok('cd volume; nrename --undo; cd ..; nrename --undo; nrename --undo');
  expect(box.tree()).toEqual(files(`a b ${from} volume/`));
});

test('a copy is a reflink where the filesystem has them', async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'xfs', skip);
  box.write({ 'volume/a': Buffer.alloc(3e6, 1) });
  const operations = await listOperations(box, 'nrename --no-journal --copy s/a/b/ volume/a; cmp volume/a volume/b');
  expect(operations).not.toContain('write');
});

test('a card that is read-only can be copied from', async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'tmpfs', skip);
  box.write(files('volume/a'));
  await box.ok('mount -o remount,ro volume; nrename --copy --into o volume/a');
  expect(box.tree()).toEqual(files('volume/a o/a<volume/a'));
});

test('on a full journal disk, the advice can be followed', async ({ skip }) => {
  const box = new Sandbox('a');
  mountVolume(box, 'tiny', skip, '../state');
  await box.ok('nrename s/a/b/ a');
  // The last page of the journal is filled too, so that nothing can be added to it.
  await box.run(`journal=$(echo ../state/npaths/runs/*); printf '%*s\\n' $((4095 - $(wc -c < $journal))) '' >> $journal
    cat /dev/zero > ../state/filler`);
  expect(await box.refuses('nrename --undo', /no space/)).not.toMatch(/no-journal/);
  await box.refuses('nrename s/b/c/ b', /no space.*--no-journal/);
  await box.ok('rm ../state/filler; nrename --undo');
  expect(box.tree()).toEqual(files('a'));
});

test('one file under two names of a bind mount is listed once', async ({ skip }) => {
  const box = new Sandbox('lower/a');
  mountVolume(box, 'bind', skip);
  expect(await box.ok("ngroup -R lower volume --by '{name}' --skip 1")).toBe('');
});
