import { execFileSync } from 'node:child_process';
import { bundle, startAfresh } from './bundle.js';

startAfresh();
await bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
