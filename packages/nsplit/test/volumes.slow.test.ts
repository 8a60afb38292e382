import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lines, readTree, Sandbox } from '#support/sandbox';
import { has, mountVolume } from '#support/system';

test('a full disk leaves nothing', async ({ skip }) => {
  const box = new Sandbox({ f: 'line\n'.repeat(1e5) });
  mountVolume(box, 'tiny', skip);
  await box.refuses('nsplit --into volume/parts f', /no space/);
});

test('keys that differ only in case lose no rows on exFAT', async ({ skip }) => {
  const box = new Sandbox({ f: 'k\nOslo\noslo\nOSLO\n' });
  mountVolume(box, 'exfat', skip);
  expect(await box.ok(`nsplit --by-column k --into volume --to '{key}' f`)).toBe(
    lines('volume/Oslo volume/oslo_2 volume/OSLO_3'),
  );
  expect(await box.ok('tail -qn 1 volume/* | sort')).toBe(lines('OSLO Oslo oslo'));
});

test('--force spares a source and an earlier part that exFAT knows by another spelling', async ({ skip }) => {
  const box = new Sandbox({ σ: 'one\n', ς: 'two\n' });
  mountVolume(box, 'exfat', skip);
  box.write({ 'volume/é': 'k\nÉ\n' });
  await box.refuses(`nsplit --force --by-column k --to '{key}' volume/é`, /also an input/);
  await box.refuses(`nsplit --force --sort none --into volume --to '{name}' σ ς`, /for one name/);
});

test.runIf(has('xz')).for([
  ['off', 1],
  ['off', 4],
  ['writes', 4],
] as const)('every way of writing works on rclone with the cache %s and -j %i', async ([cache, jobs], { skip }) => {
  const box = new Sandbox();
  mountRclone(box, cache, skip);
  await box.ok(
    `{ echo k,v; seq -f a,%g 400; seq -f b,%g 400; } > t; seq -f a,%g 400 >> t
    nsplit -j ${jobs} --by-column k --into volume/keys t
    cmp volume/keys/t_a <(grep -v b t)
    cat t | nsplit -j ${jobs} --parts 2 --to '{n}.gz' --into volume/gz -
    zcat volume/gz/* | cmp - t
    nsplit -j ${jobs} -l 700 --to '{n}.xz' --into volume/xz t | njoin --lines -o volume/whole
    nsplit -j ${jobs} --force -l 700 --to '{n}.xz' --into volume/xz t --filter wc -l
    cmp volume/whole t`,
    { env: { NPATHS_BLOCK_BYTES: '16' } },
  );
  expect(box.tree()['volume/xz/1.xz']).toBe('700\n');
  expect(Object.keys({ ...box.tree(), ...readTree(box.scratch) }).filter((path) => path.includes('.npaths'))).toEqual(
    [],
  );
});

function mountRclone(box: Sandbox, cache: string, skip: (note: string) => void) {
  const [point, backing] = [join(box.dir, 'volume'), join(box.top, 'backing')];
  for (const folder of [point, backing]) mkdirSync(folder);
  const options = ['--config', '/dev/null', '--cache-dir', join(box.top, 'cache'), '--vfs-cache-mode', cache];
  try {
    execFileSync('rclone', ['mount', backing, point, '--daemon', ...options], { stdio: 'ignore' });
  } catch (error) {
    skip(`cannot mount rclone here: ${error.message.split('\n')[0]}`);
  }
  onTestFinished(() => void execFileSync('fusermount3', ['-uz', point]));
}
