import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { watToModule } from './wat.js';

const watPlugin: Plugin = {
  name: 'wat',
  setup: (bundler) => bundler.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await watToModule(path) })),
};

/** Readies the package in the working directory for a build. */
export function startAfresh(): void {
  rmSync('dist', { recursive: true, force: true });
  copyFileSync(join(import.meta.dirname, '../../LICENSE'), 'LICENSE');
}

/** Core goes inside the bundle. Other packages stay outside, to be loaded when they are needed. */
export async function bundle(options: BuildOptions): Promise<void> {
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
