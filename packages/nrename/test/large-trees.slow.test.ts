import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, isLinux, mountVolume, withFault } from '#support/system';

const FILES = 40_000;
const STATE = `find . -type f | sort | xargs -d '\\n' grep -a '' | md5sum`;
const RENAME = 'nrename -R --shift 1 .';

// 200 chains: f1 takes the name of f2, and so on. One name in each is not UTF-8. `chain` is what a chain's paths start with.
async function largeBatch(chain) {
  const box = new Sandbox();
  const make = `perl -e 'for $d (100..299) { mkdir "d$d"; for $f (1..200) { open F, ">${chain('${d}')}" . ($f < 200 ? "f$f" : "\\xe9$f"); print F "$d.$f" } }'`;
  const before = await box.ok(`${make}; ${STATE}`);
  return { box, before };
}

async function renamingThreads(box, command, after = ':') {
  const output = await box.ok(`strace -f --seccomp-bpf -o "$T/calls" -e renameat2,fsync ${command} | md5sum; ${after}`);
  const renames = readFileSync(join(box.scratch, 'calls'), 'latin1').match(/^\d+(?= +renameat2\(AT_FDCWD, "[df]\d+)/gm);
  return { output, renames: renames.length, threads: new Set(renames).size };
}

describe.runIf(isLinux && availableParallelism() > 1).for([
  ['in many folders', (number) => `d${number}/`],
  ['in one folder', (number) => `d${number}-`],
])('a batch that is large enough for a second thread, %s', ([, chain]) => {
  test.runIf(has('strace'))('is renamed by two threads, with the result that one gives', async () => {
    const { box, before } = await largeBatch(chain);
    const alone = await box.ok(`${RENAME} -j 1 | md5sum; ${STATE}; nrename -q --undo > /dev/null`);
    expect(await box.ok(STATE)).toBe(before);
    expect(await renamingThreads(box, RENAME, STATE)).toEqual({ output: alone, renames: FILES, threads: 2 });
    expect(await renamingThreads(box, 'nrename -q --undo')).toMatchObject({ renames: FILES, threads: 2 });
    expect(await box.ok(STATE)).toBe(before);
  });

  test('never overwrites, and rolls back the work of both threads', async () => {
    const { box, before } = await largeBatch(chain);
    const taken = [160, 140].map((number) => `${chain(number)}f200`);
    const intruder = withFault({ before: '^fsync', action: `sh:echo mine | tee ${taken.join(' ')} > /dev/null` });
    const { status, stderr } = await box.run(`${RENAME} --reverse`, intruder);
    expect([status, stderr]).toEqual([2, expect.stringMatching(`${taken[0]}: .*exists.*all was rolled back`)]);
    expect(await box.ok(`cat ${taken.join(' ')}; rm ${taken.join(' ')}`)).toBe('mine\nmine\n');
    expect(await box.ok(STATE)).toBe(before);
  });

  test.for(['SIGKILL', 'SIGINT'])('loses nothing to %s', async (action) => {
    const { box, before } = await largeBatch(chain);
    await box.run(RENAME, withFault({ before: `^exclusive-rename ${chain(180)}f7 `, action }));
    if (action === 'SIGKILL') await box.ok('nrename --resume && nrename --undo');
    expect(await box.ok(STATE)).toBe(before);
  });
});

describe.runIf(isLinux && availableParallelism() > 1 && has('strace'))('the second thread', () => {
  const LIST = `seq -f 'f%.0f' ${FILES} | tee "$T/list" | xargs touch`;

  test('leaves one long chain to the first', async () => {
    const box = new Sandbox();
    await box.ok(LIST);
    expect(await renamingThreads(box, 'nrename --shift 1 < "$T/list"')).toMatchObject({ renames: FILES, threads: 1 });
  });

  test.for(['-v 4000000', '-d 4000000', '-n 40'])('is not started under ulimit %s', async (limit) => {
    const box = new Sandbox();
    await box.ok(LIST);
    const command = `bash -c 'ulimit ${limit}; exec nrename s/f/g/' < "$T/list"`;
    expect(await renamingThreads(box, command)).toMatchObject({ renames: FILES, threads: 1 });
  });

  test('does not keep a run alive that fails before its first move', async () => {
    const box = new Sandbox();
    await box.ok(LIST);
    await box.refuses('XDG_STATE_HOME=/dev/null timeout 60 nrename s/f/g/ < "$T/list"', /journal|not a folder/);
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
