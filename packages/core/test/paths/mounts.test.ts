import { expect, test } from 'vitest';
import { Mounts } from '../../src/paths/mounts.js';

const TABLE = `1 0 8:1 / / rw - ext4 /dev/a rw
2 1 8:2 / /my\\040disk rw - ext4 /dev/b rw
3 1 8:3 / /data rw - ext4 /dev/c rw
4 1 8:3 /photos /srv/photos rw - ext4 /dev/c rw
`;

test.for([
  ['/home/a', true],
  ['/database', true],
  ['/my disk/a/b', true],
  ['/my disk', false],
  ['/data/photos', false],
  ['/srv/photos/a', false],
] as const)('%s is inside an only mount: %s', ([path, expected]) => {
  expect(new Mounts(TABLE).onlyMountAround(path) !== undefined).toBe(expected);
});

test.for([
  ['xfs /dev/a rw', true],
  ['tmpfs tmpfs rw', true],
  ['tmpfs tmpfs rw,casefold=utf8-12.1.0', false],
  ['ext4 /dev/a rw', false],
  ['fuse.xfs a rw', false],
] as const)('all folders of %s treat case alike: %s', ([type, expected]) => {
  expect(new Mounts(`1 0 8:1 / / rw - ${type}`).onlyMountAround('/a').hasOneCaseRule).toBe(expected);
});

test('without a table, nothing is assumed', () => {
  expect(new Mounts('').onlyMountAround('/home/a')).toBeUndefined();
});
