import { mkdirSync, writeFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { bundle, readManifest, startAfresh } from './bundle.js';
import { buildPages } from './pages/index.js';

/** yargs-parser wants `node:module` only to read config files, and does without it. Loading it would slow every start. */
const withoutModuleLoader: Plugin = {
  name: 'without-module-loader',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:module$/ }, ({ importer }) =>
      importer.includes('yargs-parser') ? { path: 'module', namespace: 'absent' } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: 'absent' }, () => ({
      contents: 'export const createRequire = undefined',
    }));
  },
};

const { name, version } = readManifest();

startAfresh();
const pages = await buildPages(version);
await bundle({
  entryPoints: ['src/main.ts'],
  outfile: 'dist/main.cjs',
  // `require` loads an ES module without starting Node's asynchronous loader.
  supported: { 'dynamic-import': false },
  // Node starts a CommonJS file about 10 ms sooner than an ES module.
  format: 'cjs',
  minify: true,
  define: { 'import.meta.filename': '__filename', NPATHS_PAGES: JSON.stringify(pages) },
  plugins: [withoutModuleLoader],
});

mkdirSync('dist/completions');
writeFileSync(`dist/${name}.1`, pages.man);
writeFileSync(`dist/completions/${name}.bash`, pages.bash);
writeFileSync(`dist/completions/_${name}`, pages.zsh);
