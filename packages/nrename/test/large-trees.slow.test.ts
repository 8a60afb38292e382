import { expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, mountVolume, withFault } from '#support/system';

// 20 chains, in which f1 takes the name of f2, and so on. One name in each is not UTF-8.
const CHAINS = Array.from(
  { length: 4000 },
  (_, at) => `d${at % 20}/${at < 20 ? '\udce9200' : `f${Math.floor(at / 20)}`}`,
);

test.for(['SIGKILL', 'SIGINT'])('a batch of many chains loses nothing to %s', async (action) => {
  const box = new Sandbox(files(CHAINS));
  await box.run('nrename -R --shift 1 .', withFault({ before: '^exclusive-rename d12/f7 ', action }));
  if (action === 'SIGKILL') await box.ok('nrename --resume && nrename --undo');
  expect(box.tree()).toEqual(files(CHAINS));
});

const MANY_FOLDERS = Array.from({ length: 100 }, (_, index) => `lower/d${index}/a`);

test('a folder that is mounted twice is still one place in a walk of many', async ({ skip }) => {
  const box = new Sandbox(files(MANY_FOLDERS));
  mountVolume(box, 'bind', skip);
  expect(await box.ok('nrename -R s/a/b/ . | wc -l; ls lower/d99')).toBe('100\nb\n');
});

test.runIf(has('strace'))('many folders of one filesystem are synced by one call', async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'xfs', skip);
  box.write(files(MANY_FOLDERS.map((path) => `volume/${path}`)));
  const syncs = `strace -f -y -o "$T/calls" -e fsync,syncfs nrename -R s/a/b/ . > /dev/null; grep -o '[a-z]*sync[a-z]*(.*/volume' "$T/calls" | cut -d'(' -f1 | uniq -c | xargs`;
  expect(await box.ok(syncs)).toBe('1 syncfs\n');
  // The top folder is on another filesystem, whose sync does not stand for this one's.
  box.write(files('a'));
  expect(await box.ok(syncs.replace('s/a/b/', 'y/ab/cc/'))).toBe('1 syncfs\n');
});

test.runIf(has('strace'))('sources stay if the one sync of large copies reports a failed write', async ({ skip }) => {
  const box = new Sandbox(files(MANY_FOLDERS));
  mountVolume(box, 'xfs', skip);
  await box.ok('head -c 2M /dev/urandom > large');
  const traced = `strace -f -y -o "$T/calls" -e sync_file_range,syncfs -e inject=syncfs:error=EIO`;
  await box.refuses(`${traced} nrename --into volume --on-conflict number large lower/d*/a`, /input\/output error/);
  expect(await box.ok(`grep -o 'sync[a-z_]*(' "$T/calls" | head -n 2`)).toBe('sync_file_range(\nsyncfs(\n');
});
