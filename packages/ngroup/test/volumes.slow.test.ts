import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Sandbox } from '#support/sandbox';
import { mountVolume } from '#support/system';
import { MANY_FOR_LIBC } from '../src/files/blocking-calls';

async function mount(box: Sandbox, args: string, point: string, skip: (note: string) => void) {
  const { status, stderr } = await box.run(`mkdir -p ${point}; mount ${args} ${point}`);
  if (status !== 0) skip(`cannot mount here: ${stderr}`);
  onTestFinished(() => void execFileSync('umount', [join(box.dir, point)]));
}

test('inode numbers above 2^53 tell files apart', async ({ skip }) => {
  const box = new Sandbox({ 'upper/': '', 'work/': '' });
  await mount(box, '-t tmpfs tmpfs', 'low', skip);
  box.write({ 'low/z': 'same', 'low/b': 'uniq', 'low/c': 'more' });
  await mount(box, '-t overlay -o lowerdir=low,upperdir=upper,workdir=work,xino=on overlay', 'm', skip);
  box.write({ 'm/a': 'same' });
  expect(BigInt(await box.ok('stat -c %i m/z'))).toBeGreaterThan(2n ** 53n);
  expect(await box.ok('cd m; ngroup --by-content --skip 1 a z b c')).toBe('z\n');
  expect(await box.ok('cd m; ngroup --by-content --against z --invert a b c')).toBe('b\nc\n');
  // The reference is looked up by Node, and this long list by the C library.
  await box.ok(`cd m; mkdir many; cd many; seq ${MANY_FOR_LIBC} | xargs touch`);
  await mount(box, '--bind m', 'view', skip);
  expect(await box.ok('ngroup -R m --by-content --against view/z')).toBe('m/a\n');
});

test('a file on exFAT is not its own copy under another spelling', async ({ skip }) => {
  const box = new Sandbox();
  mountVolume(box, 'exfat', skip);
  box.write({ 'volume/я/я': 'one', 'volume/d/a.txt': 'two', 'volume/copy': 'two' });
  const ngroup = (args: string) => box.ok(`cd volume; ngroup ${args} я/я Я/Я d/a.txt D/A.TXT copy`);
  expect(await ngroup('--by-content --sort none --skip 1')).toBe('copy\n');
  expect(await ngroup(`--by '{hash}' --sort none --skip 1`)).toBe('copy\n');
  expect(await ngroup('--by-content --against Я --against D')).toBe('copy\n');
  expect(await ngroup(`--by '{size}' --against я/Я --against d/A.txt`)).toBe('copy\n');
});

test('a file is not its own copy through a bind mount', async ({ skip }) => {
  const box = new Sandbox({ 'd/a': 'same', 'd/b': 'lone', z: 'same' });
  await mount(box, '--bind d', 'view', skip);
  expect(await box.ok('ngroup -R . --by-content --skip 1')).toBe('./z\n');
  expect(await box.ok('ngroup -R . --by-content --against view')).toBe('./z\n');
  expect(await box.ok('ngroup -R . --by-content --against view --invert')).toBe('');
});
