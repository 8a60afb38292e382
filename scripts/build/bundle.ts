import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions, type OutputChunk, type Plugin } from 'rolldown';
import { readManifest, ROOT } from '../workspaces.js';
import { watToModule } from './wat.js';

export { readManifest };

const LOAD_PACKAGE_CALL = /\bloadPackage(?:<[^;]*?>)?\(\s*'([^'.][^']*)',?\s*\)/g;

const { dependencies, optionalDependencies } = readManifest(ROOT);
/** What any command lists as a dependency. */
const INSTALLED = { ...dependencies, ...optionalDependencies };

/** Installed packages stay outside, to be loaded when they are needed. All else goes into the bundle. */
export async function bundle(options: BuildOptions & { plugins?: Plugin[] }): Promise<OutputChunk[]> {
  const { output } = await build({
    platform: 'node',
    resolve: { conditionNames: ['npaths-source', 'node', 'import', 'default'] },
    external: (specifier) => packageOf(specifier) in INSTALLED,
    transform: { target: 'node20.19' },
    checks: { pluginTimings: false },
    ...options,
    plugins: [watPlugin, inlinePlugin, ...(options.plugins ?? [])],
  });
  return output.filter((file) => file.type === 'chunk');
}

/** Readies the package in the working directory for a build. */
export function startAfresh(): void {
  rmSync('dist', { recursive: true, force: true });
  copyFileSync(join(ROOT, 'LICENSE'), 'LICENSE');
}

const watPlugin: Plugin = {
  name: 'wat',
  load: { filter: { id: /\.wat$/ }, handler: async (path) => ({ code: await watToModule(path), moduleType: 'js' }) },
};

/**
 * The bundler cannot see through `loadPackage('name')`. Written as `require('name')`, the package is bundled, and its
 * code still runs only on the first call. That is done for each package that is not installed.
 */
const inlinePlugin: Plugin = {
  name: 'inline',
  transform: {
    filter: { id: /\.ts$/, code: 'loadPackage' },
    handler: (source) =>
      source.replace(LOAD_PACKAGE_CALL, (call, name: string) =>
        packageOf(name) in INSTALLED ? call : `require('${name}')`,
      ),
  },
};

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
