// What happens between a run and its recovery: cards are wiped or swapped, and drives are unmounted.
import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { files, readTree, Sandbox } from '#support/sandbox';
import { hasOtherDevice, mountVolume, onOtherDevice, withFault } from '#support/system';

const IMPORT = 'nrename -R card --copy --into lib';
const killBefore = (before: string) => withFault({ before, action: 'SIGKILL' });
const whenWhole = killBefore('rename .*npaths-tmp.* .*a.jpg');
const whenSecondIsWhole = killBefore('rename .*npaths-tmp.* .*b.jpg');
const whenUnchecked = killBefore('^fchmod');

describe('the hidden copies of a killed run', () => {
  const card = 'card/a.jpg card/b.jpg lib/';

  test.for(['--undo', '--resume'])('get their names on %s if the card has been wiped', async (option) => {
    const box = new Sandbox(card);
    await box.run(IMPORT, whenWhole);
    const { status, stderr } = await box.run(`rm card/*; nrename ${option}`);
    expect(stderr).toMatch(/kept lib\/a.jpg, lib\/b.jpg: .*last copy/);
    expect(status).toBe(0);
    expect(box.tree()).toEqual(files('card/ lib/a.jpg<card/a.jpg lib/b.jpg<card/b.jpg'));
  });

  test.runIf(hasOtherDevice).for(['--undo', '--resume'])(
    'of a move to another device do too, on %s',
    async (option) => {
      const [box, far] = [new Sandbox(card), onOtherDevice()];
      await box.run(`nrename -R card --into ${far}`, whenWhole);
      await box.ok(`rm card/*; nrename ${option}`);
      expect(readTree(far)).toEqual(files('a.jpg<card/a.jpg b.jpg<card/b.jpg'));
    },
  );

  test('are removed only where the source still has their bytes, whatever its size and time', async () => {
    const box = new Sandbox(card);
    await box.run(IMPORT, whenWhole);
    await box.ok('cp -p card/a.jpg $T/a; printf 0123456789 > card/a.jpg; touch -r $T/a card/a.jpg; nrename --undo');
    expect(box.tree()).toEqual(files('card/a.jpg<0123456789 card/b.jpg lib/a.jpg<card/a.jpg'));
  });

  test('are called recovered if they may be incomplete, and take no name that is in use', async () => {
    const box = new Sandbox('card/a.jpg lib/a.recovered.jpg');
    await box.run(IMPORT, whenUnchecked);
    expect((await box.run('rm card/*; nrename --undo')).stderr).toMatch(/kept lib\/a.recovered-2.jpg: .*incomplete/);
    expect(box.tree()).toEqual(files('card/ lib/a.recovered.jpg lib/a.recovered-2.jpg<card/a.jpg'));
  });

  test('go if they hold a start of the source, with sectors that were never written', async () => {
    const source = 'x'.repeat(2000);
    const box = new Sandbox({ 'card/a.jpg': source, 'lib/': '' });
    await box.run(IMPORT, whenUnchecked);
    await box.ok('cd lib; { head -c 512 /dev/zero; printf xx; } > "$(ls -A)"; cd ..; nrename --undo');
    expect(box.tree()).toEqual({ 'card/a.jpg': source, 'lib/': '' });
  });
});

test('a rollback keeps the copies of a card that has gone meanwhile', async () => {
  const box = new Sandbox('card/a.jpg card/b.jpg lib/');
  const { status, stderr } = await box.run(IMPORT, withFault({ before: '^fchmod', action: 'sh:rm card/*' }));
  expect(stderr).toMatch(/kept lib\/a.recovered.jpg/);
  expect(status).toBe(2);
  expect(box.tree()).toEqual(files('card/ lib/a.recovered.jpg<card/a.jpg'));
});

test('an undo keeps a copy whose source is rewritten after the check', async () => {
  const box = new Sandbox('card/a.jpg');
  await box.ok(IMPORT);
  const action = 'sh:cp -p card/a.jpg $T/a; printf 0123456789 > card/a.jpg; touch -r $T/a card/a.jpg';
  expect((await box.run('nrename --undo', withFault({ before: '^ftruncate', action }))).status).toBe(2);
  expect(box.tree()).toEqual(files('card/a.jpg<0123456789 lib/a.jpg<card/a.jpg'));
});

test.for([
  ['copy', IMPORT, whenUnchecked],
  ['copy of a folder', 'nrename --copy --into lib card', whenUnchecked],
  ['move', 'nrename -R card --into lib', killBefore('rename card/a.jpg')],
] as const)('the resume of a %s refuses another card, and takes the first again', async ([, command, kill]) => {
  const box = new Sandbox('card/a.jpg card/b.jpg second/a.jpg second/b.jpg');
  await box.run(command, kill);
  await box.ok('mv card first; mv second card');
  await box.refuses('nrename --resume', /is not the file that the run found.*another card/s);
  await box.ok('mv card second; mv first card; nrename --resume');
  expect(Object.values(readTree(`${box.dir}/lib`))).toEqual(['card/a.jpg', 'card/b.jpg']);
});

describe.for(['tmpfs', 'exfat'] as const)('with a drive of %s unmounted', (kind) => {
  async function withDrive(skip) {
    const box = new Sandbox('card/a.jpg card/b.jpg drive/');
    mountVolume(box, kind, skip, '../volume');
    onTestFinished(() => void spawnSync('umount', ['--lazy', `${box.dir}/drive`]));
    await box.ok('mkdir ../volume/old; printf c > ../volume/old/c; mount --bind ../volume drive');
    return box;
  }
  const REMOUNT = 'mount --bind ../volume drive';

  test('a killed copy is neither resumed nor undone until it is back', async ({ skip }) => {
    const box = await withDrive(skip);
    await box.run('nrename -R card --copy --into drive/new', whenSecondIsWhole);
    await box.ok('umount drive');
    for (const option of ['--resume', '--undo', '--undo --on-conflict skip'])
      await box.refuses(`nrename ${option}`, /drive: .*not mounted/);
    await box.ok(`${REMOUNT}; nrename --resume`);
    expect(readTree(`${box.dir}/drive/new`)).toEqual(files('a.jpg<card/a.jpg b.jpg<card/b.jpg'));
  });

  test('an undo moves nothing into its mount point', async ({ skip }) => {
    const box = await withDrive(skip);
    await box.ok('nrename --into lib drive/old/c; umount drive');
    await box.refuses('nrename --undo', /drive: .*not mounted/);
    await box.ok(`${REMOUNT}; nrename --undo`);
    expect(readTree(`${box.dir}/drive`)).toEqual({ 'old/c': 'c' });
  });
});

test('an undo that finds none of its copies closes the run only if the folder is the same, or with --here', async () => {
  const box = new Sandbox('a drive/');
  const copy = 'nrename --copy --into drive/backup a';
  await box.ok(`${copy}; mv drive away; mkdir drive`);
  await box.refuses('nrename --undo', /drive: nothing that the run put here can be found.*--here/s);
  await box.ok(`rmdir drive; mv away drive; nrename --undo; ${copy}; rm -r drive`);
  await box.ok(`nrename --undo ${/--run \w+ --here/.exec(await box.refuses('nrename --undo', /drive: /))}`);
  expect(box.tree()).toEqual(files('a'));
});

test('an undo notices two exchanged files whose inode numbers have the top bit set', async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'tmpfs', skip, 'lower');
  box.write(files('lower/anna lower/bob'));
  mountVolume(box, 'overlay', skip);
  await box.ok(`cd volume; nrename --to '{n}' anna bob; mv 1 t; mv 2 1; mv t 2`);
  await box.refuses('cd volume; nrename --undo', /holds a file that the run put somewhere else/);
});
