import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rootFields } from '../scripts/sync/fields';
import { COMMANDS, PUBLISHED, readManifest, ROOT } from '../scripts/workspaces';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const root = JSON.parse(read('package.json'));

test('the root package.json is current; if not, run `npm run sync`', () => {
  expect(root).toEqual({ ...root, ...rootFields() });
});

test('two commands cannot ask for two versions of a dependency', () => {
  const command = (name: string, execa: string) => ({
    name,
    version: '1',
    bin: { [name]: 'x' },
    dependencies: { execa },
  });
  expect(() => rootFields([command('a', '^8'), command('b', '^9')])).toThrow('two versions of execa');
});

test.for(PUBLISHED)('packages/%s is ready to pack', (name) => {
  expect(readManifest(join(ROOT, 'packages', name))).toMatchObject({
    engines: root.engines,
    keywords: expect.arrayContaining(['npaths']),
    scripts: { prepack: expect.stringContaining('build') },
  });
});

test.for(PUBLISHED)('the README of packages/%s reads right on a registry page', (name) => {
  const readme = read(`packages/${name}/README.md`);
  expect(readme, 'a relative link leads nowhere there').not.toMatch(/\]\((?!https:|#)/);
  expect(readme).not.toMatch(/not\s+published|in\s+a\s+clone/);
});

test.for(COMMANDS)('%s lists what it loads, and has the licences of what it bundles', (command) => {
  const { dependencies = {} } = readManifest(join(ROOT, 'packages', command));
  const bundle = readdirSync(join(ROOT, 'packages', command, 'dist'))
    .filter((name) => name.endsWith('.cjs'))
    .map((name) => read(`packages/${command}/dist/${name}`))
    .join();
  const notices = read(`packages/${command}/dist/THIRD-PARTY-LICENSES`);
  const isLoaded = (name: string) => new RegExp(`\\(["\`]${name}["\`/]`).test(bundle);
  const isBundled = (name: string) => new RegExp(`^${name} \\d`, 'm').test(notices);
  const isUsed = (name: string) => isLoaded(name) || isBundled(name);
  expect(Object.keys(root.dependencies).filter(isUsed)).toEqual(Object.keys(dependencies));
  expect(Object.keys(root.devDependencies).filter(isLoaded)).toEqual([]);
  expect(notices).toMatch(/^string-width .*Permission is hereby/ms);
});

test('the lock file names no registry, so it installs from any', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  expect(Object.keys(packages).filter((path) => packages[path].resolved?.includes(':'))).toEqual([]);
});
