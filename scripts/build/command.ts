import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { bundle, startAfresh } from './bundle.js';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8')) as { name: string; version: string };

startAfresh();
await bundle({
  entryPoints: ['src/main.ts'],
  outfile: 'dist/command.cjs',
  // A script that runs from bytecode has `require`, but no `import()`.
  supported: { 'dynamic-import': false },
  // Node starts a CommonJS file about 10 ms sooner than an ES module.
  format: 'cjs',
  minify: true,
  define: { 'import.meta.filename': '__filename', NPATHS_VERSION: JSON.stringify(version) },
});

const hash = createHash('sha256').update(readFileSync('dist/command.cjs')).digest('hex').slice(0, 12);
await bundle({
  entryPoints: ['../core/src/cli/launch.ts'],
  outfile: 'dist/main.cjs',
  format: 'cjs',
  define: { NPATHS_BUNDLE_HASH: JSON.stringify(hash) },
});

const outputOf = (...args: string[]): Buffer => execFileSync(process.execPath, ['dist/main.cjs', ...args]);
mkdirSync('dist/completions');
writeFileSync(`dist/${name}.1`, outputOf('--man'));
writeFileSync(`dist/completions/${name}.bash`, outputOf('--completions', 'bash'));
writeFileSync(`dist/completions/_${name}`, outputOf('--completions', 'zsh'));
