import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { files, Sandbox } from '#support/sandbox';
import { has, isLinux, withFault } from '#support/system';
import { mixedBatch } from './mixed-batch';

const kill = (before: string, way = undefined) => withFault({ before, action: 'SIGKILL', way });

test.for([
  ['cut short', (text: string) => text.slice(0, -5)],
  ['half a record more', (text: string) => `${text}{"stage":`],
  ['zeros, as after a power cut', (text: string) => text + '\0'.repeat(50)],
] as const)('a journal whose end is %s', async ([, tear]) => {
  const { box, reset, command, snapshot, before, after } = mixedBatch();
  for (const recovery of ['--undo', '--resume']) {
    reset();
    await box.run(command, kill('^exclusive-rename r2'));
    const journal = `${box.state}/npaths/open/${readdirSync(`${box.state}/npaths/open`)[0]}`;
    writeFileSync(journal, tear(readFileSync(journal, 'utf8')));
    await box.ok(`nrename ${recovery}`);
    expect(snapshot()).toEqual(recovery === '--undo' ? before : after);
    // A record that is added to a torn line would be lost with it.
    const [closed] = readdirSync(`${box.state}/npaths/runs`);
    for (const line of readFileSync(`${box.state}/npaths/runs/${closed}`, 'utf8').trimEnd().split('\n'))
      expect(() => JSON.parse(line), line).not.toThrow();
  }
  await box.ok('nrename --undo');
  expect(snapshot()).toEqual(before);
});

test.runIf(isLinux && has('strace'))('killed from outside, at each of the renames of a cycle', async ({ skip }) => {
  const box = new Sandbox();
  if ((await box.run('strace -o /dev/null true')).status !== 0) skip('strace may not trace here');
  for (const when of [1, 2, 3, 4]) {
    box.reset('a b c');
    const { status } = await box.run(
      `strace -o /dev/null -e inject=renameat2:signal=KILL:when=${when} nrename y/abc/bca/ a b c`,
    );
    expect(status).not.toBe(0);
    expect(await box.ok('nrename --resume')).toBe('b\nc\na\n');
    expect(box.tree()).toEqual(files('b<a c<b a<c'));
  }
});

test('until it is recovered, a run bars its folders and no others', async () => {
  const box = new Sandbox('d/a1 d/a2 e/a');
  await box.run('nrename s/a/b/ d/*', kill('rename d/a2'));
  for (const script of [
    'nrename s/a/b/ d/a1 d/a2',
    'nrename -n s/a/c/ d/a2',
    'nrename --no-journal s/d/x/ d',
    'nprefix-random -R d',
  ]) {
    await box.refuses(script, /unfinished.*--resume.*--undo/s);
  }
  await box.ok('nrename s/a/b/ e/a');
  expect(await box.ok('nrename --history | cut -f3')).toBe('done\nunfinished\n');
  expect(await box.ok('nrename --resume')).toBe('d/b1\nd/b2\n');
});

test('hard links in a chain do not pass for a half-made move', async () => {
  const box = new Sandbox('1 3 4');
  await box.ok('ln 1 2');
  await box.run('nrename --shift 1 *', kill('^unlink 4', 'link'));
  await box.ok('nrename --undo');
  expect(box.tree()).toEqual(files('1 2<1 3 4'));
});

test('a file that has taken the free name since the kill is named, and kept', async () => {
  const box = new Sandbox('a1 a2');
  await box.run('nrename s/a/b/ a*', kill('rename a2'));
  await box.ok('sleep 0.05; printf new > a1');
  await box.refuses('nrename --undo', /a1.*already exists/);
  await box.ok('rm a1; nrename --undo');
  expect(box.tree()).toEqual(files('a1 a2'));
});

test('recovery does not guess when a file has gone', async () => {
  const box = new Sandbox('1 2 3');
  await box.run('nrename --shift 1 *', kill('rename 2'));
  await box.ok('rm 1');
  await box.refuses('nrename --resume', /cannot tell how far.*delete/s);
});
