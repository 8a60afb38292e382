import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { watToModule } from './wat.js';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly exports?: Record<string, Record<string, string>>;
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

const watPlugin: Plugin = {
  name: 'wat',
  setup: (bundler) => bundler.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await watToModule(path) })),
};

/** Readies the package in the working directory for a build. */
export function startAfresh(): void {
  rmSync('dist', { recursive: true, force: true });
  copyFileSync(join(import.meta.dirname, '../../LICENSE'), 'LICENSE');
}

/** The package.json in the working directory. */
export function readManifest(): Manifest {
  return JSON.parse(readFileSync('package.json', 'utf8')) as Manifest;
}

/** The package's own dependencies stay outside, to be loaded when they are needed. All else goes into the bundle. */
export async function bundle(options: BuildOptions): Promise<void> {
  const { dependencies, optionalDependencies } = readManifest();
  await build({
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    conditions: ['npaths-source'],
    external: Object.keys({ ...dependencies, ...optionalDependencies }),
    plugins: [watPlugin],
    logLevel: 'warning',
    ...options,
  });
}
