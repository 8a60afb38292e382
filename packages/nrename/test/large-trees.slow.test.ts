import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, isLinux, mountVolume, withFault } from '#support/system';

const FILES = 40_000;
// In each folder a chain: f1 takes the name of f2, and so on. One name in each is not UTF-8.
const MAKE = `perl -e 'for $d (100..299) { mkdir "d$d"; for $f (1..200) { open F, $f < 200 ? ">d$d/f$f" : ">d$d/\\xe9$f"; print F "$d.$f" } }'`;
const STATE = `find . -type f | sort | xargs -d '\\n' grep -a '' | md5sum`;
const RENAME = 'nrename -R --shift 1 .';

async function largeTree() {
  const box = new Sandbox();
  const before = await box.ok(`${MAKE}; ${STATE}`);
  return { box, before };
}

describe.runIf(isLinux && availableParallelism() > 1)('a tree that is large enough for a second thread', () => {
  test.runIf(has('strace'))('is renamed by two threads, with the result that one gives', async () => {
    const { box, before } = await largeTree();
    const alone = await box.ok(`${RENAME} -j 1 | md5sum; ${STATE}; nrename -q --undo > /dev/null`);
    expect(await box.ok(STATE)).toBe(before);
    const traced = `strace -f --seccomp-bpf -o "$T/calls" -e renameat2,fsync ${RENAME}`;
    expect(await box.ok(`${traced} | md5sum; ${STATE}`)).toBe(alone);
    const calls = readFileSync(join(box.scratch, 'calls'), 'latin1');
    const renames = calls.match(/^\d+(?= +renameat2.*"d\d+\/)/gm);
    expect([renames.length, new Set(renames).size]).toEqual([FILES, 2]);
  });

  test('never overwrites, and rolls back the work of both threads', async () => {
    const { box, before } = await largeTree();
    const intruder = withFault({ before: '^fsync', action: 'sh:echo mine > d160/f200; echo mine > d140/f200' });
    const { status, stderr } = await box.run(`${RENAME} --reverse`, intruder);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/d160\/f200: .*exists.*all was rolled back/)]);
    expect(await box.ok('cat d1[46]0/f200; rm d1[46]0/f200')).toBe('mine\nmine\n');
    expect(await box.ok(STATE)).toBe(before);
  });

  test.for(['SIGKILL', 'SIGINT'])('loses nothing to %s', async (action) => {
    const { box, before } = await largeTree();
    await box.run(RENAME, withFault({ before: '^exclusive-rename d190/f7 ', action }));
    if (action === 'SIGKILL') await box.ok('nrename --resume && nrename --undo');
    expect(await box.ok(STATE)).toBe(before);
  });

  test('works under a limit on address space', async () => {
    const { box } = await largeTree();
    expect(await box.ok(`ulimit -v 2000000; ${RENAME} | wc -l; ls d299/f200`)).toBe(`${FILES}\nd299/f200\n`);
  });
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
  box.write(files('a'));
  expect(await box.ok(syncs.replace('s/a/b/', 'y/ab/cc/'))).toBe('100 fsync\n');
});
