import { copyFileSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { readManifest, ROOT } from '../workspaces.js';
import { writeNotices } from './notices.js';
import { watToModule } from './wat.js';

export { readManifest };

const LOAD_PACKAGE_CALL = /\bloadPackage(?:<[^;]*?>)?\(\s*'([^']+)',?\s*\)/g;

/** The package's own dependencies stay outside, to be loaded when they are needed. All else goes into the bundle. */
export async function bundle(options: BuildOptions): Promise<void> {
  const { dependencies, optionalDependencies, peerDependencies } = readManifest();
  const external = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
  const { metafile } = await build({
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    conditions: ['npaths-source'],
    external,
    logLevel: 'warning',
    ...options,
    plugins: [watPlugin, inlinePlugin, ...(options.plugins ?? [])],
    metafile: true,
  });
  writeNotices(metafile);
}

/** Readies the package in the working directory for a build. */
export function startAfresh(): void {
  rmSync('dist', { recursive: true, force: true });
  copyFileSync(join(ROOT, 'LICENSE'), 'LICENSE');
}

const watPlugin: Plugin = {
  name: 'wat',
  setup: (bundler) => bundler.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await watToModule(path) })),
};

/**
 * esbuild cannot see through `loadPackage('name')`. Written as `require('name')`, the package is bundled, and its code
 * still runs only on the first call. That is done for each package that no command lists as a dependency.
 */
const inlinePlugin: Plugin = {
  name: 'inline',
  setup(bundler) {
    const { dependencies, optionalDependencies } = readManifest(ROOT);
    const installed = { ...dependencies, ...optionalDependencies };
    const inline = (call: string, name: string): string => (packageOf(name) in installed ? call : `require('${name}')`);
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      const contents = source.replace(LOAD_PACKAGE_CALL, inline);
      return contents === source ? undefined : { contents, loader: 'ts' };
    });
  },
};

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
