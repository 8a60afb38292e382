import { execFileSync } from 'node:child_process';
import { bundle, readManifest, startAfresh } from './bundle.js';

startAfresh();
await bundle({
  entryPoints: Object.values(readManifest().exports!).map((entry) => entry['npaths-source'] ?? 'src/index.ts'),
  outdir: 'dist',
  format: 'esm',
  splitting: true,
});
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
