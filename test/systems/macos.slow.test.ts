// On a Mac these run on the system itself, and on Linux on a stand-in for it.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, readTree, ROOT } from '#support/sandbox';
import { has, hasOtherDevice, isLinux, onOtherDevice } from '#support/system';
import { Box, type System } from './support/box';
import { testMainJobs } from './support/main-jobs';

const isMac = process.platform === 'darwin';

const macos: System = {
  node: [process.execPath],
  env: {},
  preload: isMac ? [] : [join(import.meta.dirname, 'support/macos.cjs')],
  packages: join(ROOT, 'packages'),
  native: (path) => path,
};

const tags = {
  set: (path) =>
    isMac
      ? execFileSync('xattr', ['-w', 'user.tag', 'Red', path])
      : execFileSync('setfattr', ['-n', 'user.tag', '-v', 'Red', path]),
  get: (path) =>
    String(
      isMac
        ? execFileSync('xattr', ['-p', 'user.tag', path])
        : execFileSync('getfattr', ['--absolute-names', '--only-values', '-n', 'user.tag', path]),
    ).trim(),
};

/** The calls that the stand-in saw. */
async function callsOf(box: Box, line: string) {
  const log = join(box.top, 'calls');
  writeFileSync(log, '');
  await box.ok(line, { env: { MACOS_LOG: log } });
  return readFileSync(log, 'utf8').split('\n');
}

describe.runIf(isMac || isLinux)('macOS', () => {
  testMainJobs(macos);

  test.runIf(isMac || has('setfattr')).for(['-j 1', '-j 4'])(
    'a copy with %s keeps extended attributes, time and mode',
    async (jobs) => {
      const box = new Box(macos, 'a');
      const [source, copy] = ['a', 'b'].map((name) => join(box.dir, name));
      tags.set(source);
      utimesSync(source, 2e9, 2e9);
      chmodSync(source, 0o440);
      await box.ok(`nrename ${jobs} --copy --to b a`);
      const { mode, mtimeMs } = statSync(copy);
      expect([tags.get(copy), mode & 0o777, mtimeMs]).toEqual(['Red', 0o440, 2e12]);
    },
  );

  test('two forms of an accent are one name', async () => {
    await new Box(macos, 'a b').refuses(
      ['nrename', '-n', '-e', 's/a/é/', '-e', 's/b/e\u0301/', 'a', 'b'],
      /same|both|want/,
    );
  });

  test('a path ends at 1,024 bytes', async () => {
    await new Box(macos, 'a').refuses(`nrename -n --into ${`${'d'.repeat(200)}/`.repeat(6)} a`, /too long \(over 1023/);
  });

  test('._name follows its file', async () => {
    const box = new Box(macos, 'a ._a');
    await box.ok('nrename s/a/b/ a');
    expect(box.tree()).toEqual(files('b<a ._b<._a'));
  });
});

describe.runIf(isMac)('a real Mac', () => {
  test('a copy of a locked file gets its name, and the creation date of its source', async () => {
    const box = new Box(macos, 'a');
    const source = join(box.dir, 'a');
    execFileSync('chflags', ['uchg', source]);
    await box.ok('nrename --copy --to b a').finally(() => execFileSync('chflags', ['nouchg', source]));
    expect(statSync(join(box.dir, 'b')).birthtimeMs).toBe(statSync(source).birthtimeMs);
  });
});

describe.runIf(isLinux)('the stand-in', () => {
  test('a copy within a volume is a clone', async () => {
    const box = new Box(macos, 'a');
    expect(await callsOf(box, 'nrename --copy --to b a')).toContain('clone');
    expect(box.tree()).toEqual(files('a b<a'));
  });

  test.runIf(hasOtherDevice && has('setfattr'))(
    'a move to another device keeps extended attributes and the creation date',
    async ({ skip }) => {
      const [box, far] = [new Box(macos), onOtherDevice()];
      const source = join(far, 'a');
      writeFileSync(source, 'a');
      try {
        tags.set(source);
      } catch {
        skip('tmpfs has no extended attributes here');
      }
      const { birthtimeNs } = statSync(source, { bigint: true });
      expect(await callsOf(box, `nrename --into . ${source}`)).toContain(`created ${birthtimeNs}`);
      expect([readTree(far), box.tree(), tags.get(join(box.dir, 'a'))]).toEqual([{}, files('a'), 'Red']);
    },
  );

  test.for(['nsplit -l 1 --into {n} lines', 'nrename -R --copy --into out/{name} many'])(
    '%s syncs each file, and flushes the drive only a few times',
    async (line) => {
      const names = Array.from({ length: 40 }, (_, index) => `many/${index}`);
      const calls = await callsOf(new Box(macos, { ...files(names), lines: names.join('\n') }), line);
      expect(calls.filter((call) => call === 'fsync').length).toBeGreaterThanOrEqual(80);
      expect(calls.filter((call) => call === 'F_FULLFSYNC').length).toBeLessThan(20);
      expect(calls.findLast((call) => /fsync/i.test(call))).toBe('F_FULLFSYNC');
    },
  );

  test.runIf(hasOtherDevice)('a folder moves off a card whole, though the system removes ._name itself', async () => {
    const names = 'd/a d/._a d/e/b d/e/._b d/e/f/c d/e/._f d/e/f/._c d/._e';
    const [box, far] = [new Box(macos, names), onOtherDevice()];
    await box.ok(`nrename --into ${far} d`, { env: { MACOS_EXFAT: box.dir } });
    expect([box.tree(), readTree(far)]).toEqual([{}, files(names)]);
  });

  test.runIf(has('setfattr'))('the ._ files that a card gives a copy stop neither the copy nor its undo', async () => {
    const source = files('d/a d/.DS_Store d/._.DS_Store d/e/b');
    const box = new Box(macos, { ...source, 'card/': '' });
    const env = { MACOS_EXFAT: join(box.dir, 'card') };
    for (const path of ['d/a', 'd/.DS_Store', 'd/e']) tags.set(join(box.dir, path));
    await box.ok('nrename --copy --into card d', { env });
    expect(box.tree()).toMatchObject({ 'card/d/._a': 'Red', 'card/d/._.DS_Store': 'd/._.DS_StoreRed' });
    expect((await box.run('nrename --undo', { env })).status).toBe(0);
    expect(box.tree()).toEqual({ ...source, 'card/': '' });
  });

  test('on a card, the system moves ._name, and undo works after the files are numbered anew', async () => {
    const box = new Box(macos, 'a ._a b ._b');
    const env = { MACOS_EXFAT: box.dir };
    utimesSync(join(box.dir, 'a'), 1, 1);
    await box.ok('nrename y/ab/ba/ a b', { env });
    expect(box.tree()).toEqual(files('a<b ._a<._b b<a ._b<._a'));
    mkdirSync(join(box.top, 'kept'));
    for (const name of ['a', 'b']) {
      renameSync(join(box.dir, name), join(box.top, 'kept', name));
      execFileSync('cp', ['-p', join(box.top, 'kept', name), box.dir]);
    }
    expect((await box.run('nrename --undo', { env })).status).toBe(0);
    expect(box.tree()).toEqual(files('a ._a b ._b'));
  });
});
