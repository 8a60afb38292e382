import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { bundle, readManifest, startAfresh } from './bundle.js';

const { name, version } = readManifest();

startAfresh();
await bundle({
  entryPoints: ['src/main.ts'],
  outfile: 'dist/main.cjs',
  // `require` loads an ES module without starting Node's asynchronous loader.
  supported: { 'dynamic-import': false },
  // Node starts a CommonJS file about 10 ms sooner than an ES module.
  format: 'cjs',
  minify: true,
  define: { 'import.meta.filename': '__filename', NPATHS_VERSION: JSON.stringify(version) },
});

const outputOf = (...args: string[]): Buffer => execFileSync(process.execPath, ['dist/main.cjs', ...args]);
mkdirSync('dist/completions');
writeFileSync(`dist/${name}.1`, outputOf('--man'));
writeFileSync(`dist/completions/${name}.bash`, outputOf('--completions', 'bash'));
writeFileSync(`dist/completions/_${name}`, outputOf('--completions', 'zsh'));
