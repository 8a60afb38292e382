import { mkdirSync, writeFileSync } from 'node:fs';
import { bundle, readManifest, startAfresh } from './bundle.js';
import { buildPages } from './pages/index.js';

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
  // yargs-parser hands its URL to `createRequire`, which takes a path as well.
  define: {
    'import.meta.filename': '__filename',
    'import.meta.url': '__filename',
    NPATHS_PAGES: JSON.stringify(pages),
  },
});

mkdirSync('dist/completions');
writeFileSync(`dist/${name}.1`, pages.man);
writeFileSync(`dist/completions/${name}.bash`, pages.bash);
writeFileSync(`dist/completions/_${name}`, pages.zsh);
