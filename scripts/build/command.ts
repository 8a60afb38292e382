import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { bundle } from './bundle.js';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8')) as { name: string; version: string };

await bundle({
  entryPoints: { main: '../core/src/cli/launch.ts', command: 'src/main.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  // A script that runs from bytecode has `require`, but no `import()`.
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
