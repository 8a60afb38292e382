import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { watToModule } from './wat.js';

const watPlugin: Plugin = {
  name: 'wat',
  setup: (bundler) => bundler.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await watToModule(path) })),
};

/** Bundles the package in the working directory, with core inside it, into a fresh dist. */
export async function bundle(options: BuildOptions): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  copyFileSync(join(import.meta.dirname, '../../LICENSE'), 'LICENSE');
  await build({
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    plugins: [watPlugin],
    logLevel: 'warning',
    ...options,
  });
}
