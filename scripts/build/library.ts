import { execFileSync } from 'node:child_process';
import { bundle, readManifest, startAfresh } from './bundle.js';
import { writeNotices } from './notices.js';

const entries = Object.values(readManifest().exports!).map((entry) => entry['npaths-source'] ?? './src/index.ts');

startAfresh();
writeNotices(
  await bundle({
    input: Object.fromEntries(entries.map((source) => [source.slice('./src/'.length, -'.ts'.length), source])),
    output: { dir: 'dist', format: 'esm' },
  }),
);
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
