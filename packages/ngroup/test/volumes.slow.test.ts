import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lines, Sandbox } from '#support/sandbox';
import { mountVolume } from '#support/system';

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

async function mountShare(box: Sandbox, folder: string, skip: (note: string) => void) {
  const { status, stderr } = await box.run(`mkdir share; bindfs ${folder} share`);
  if (status !== 0) skip(`cannot run bindfs here: ${stderr}`);
  onTestFinished(() => void execFileSync('umount', [join(box.dir, 'share')]));
}

test('files that share only an inode number are different files', async ({ skip }) => {
  const box = new Sandbox();
  await mount(box, '-t tmpfs tmpfs', 'pool/card', skip);
  await mount(box, '-t tmpfs tmpfs', 'pool/lib', skip);
  // In each folder, the files get their numbers in this order.
  await box.ok(`cd pool; echo new > card/1; echo one > card/2; echo two > card/3; echo old > lib/1; echo six > lib/2
    echo two > lib/3; echo one > lib/4; touch -d 2024-01-01 */[12] lib/3; ln card/1 card/link; ln lib/1 lib/link`);
  await mountShare(box, 'pool', skip);
  expect(await box.ok('stat -c %d:%i share/card/[123]')).toBe(await box.ok('stat -c %d:%i share/lib/[123]'));
  const ngroup = (args: string) => box.ok(`cd share; ngroup -R ${args}`);
  expect(await ngroup('card --by-content --against lib --invert')).toBe(lines('card/1 card/link'));
  expect(await ngroup('card --by-content --against lib')).toBe(lines('card/2 card/3'));
  for (const by of ['--by-content', `--by '{hash}'`]) {
    expect(await ngroup(`. ${by} --max 1 | sort`)).toBe(lines('./card/1 ./lib/1 ./lib/2'));
    expect(await ngroup(`. ${by} --skip 1 | sort`)).toBe(lines('./lib/3 ./lib/4'));
  }
});

test('a local file is not its own copy on a share of its folder', async ({ skip }) => {
  const box = new Sandbox();
  await mount(box, '-t tmpfs tmpfs', 'd', skip);
  box.write({ 'd/a': 'lone' });
  await mountShare(box, 'd', skip);
  for (const args of ['--by-content --skip 1', `--by '{name}' --skip 1`, '--by-content --against share'])
    expect(await box.ok(`ngroup -R . ${args}`), args).toBe('');
});
