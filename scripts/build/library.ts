import { execFileSync } from 'node:child_process';
import { bundle } from './bundle.js';

await bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
