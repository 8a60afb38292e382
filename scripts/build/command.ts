import { mkdirSync, writeFileSync } from 'node:fs';
import type { OutputOptions, Plugin } from 'rolldown';
import { bundle, readManifest, startAfresh } from './bundle.js';
import { writeNotices } from './notices.js';
import { buildPages } from './pages/index.js';

const OUTPUT: OutputOptions = {
  dir: 'dist',
  // Node starts a CommonJS file about 10 ms sooner than an ES module.
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
  // `require` loads an ES module without starting Node's asynchronous loader.
  dynamicImportInCjs: false,
  strict: true,
  // One other character would make V8 hold the whole source at two bytes a character.
  charset: 'ascii',
  minify: true,
  comments: false,
};

const ABSENT = '\0absent';

/** yargs-parser wants `node:module` only to read config files, and does without it. Loading it would slow every start. */
const withoutModuleLoader: Plugin = {
  name: 'without-module-loader',
  resolveId: (specifier) => (specifier === 'node:module' ? ABSENT : undefined),
  load: (id) => (id === ABSENT ? 'export const createRequire = undefined' : undefined),
};

/** Each small package becomes a file of its own, so that a run parses only those that it uses. */
const smallPackages = new Set<string>();
const separatePackages: Plugin = {
  name: 'separate-packages',
  resolveId(specifier, _importer, { kind }) {
    if (kind !== 'require-call') return undefined;
    smallPackages.add(specifier);
    return { id: `./${specifier}.cjs`, external: true };
  },
};

const { bin, version } = readManifest();
const [name] = Object.keys(bin!);

startAfresh();
const pages = await buildPages(version);
const ownChunks = await bundle({
  input: 'src/main.ts',
  output: OUTPUT,
  plugins: [separatePackages],
  preserveEntrySignatures: false,
});
const packageChunks = await bundle({
  input: Object.fromEntries([...smallPackages].map((small) => [small, small])),
  output: { ...OUTPUT, exports: 'named' },
  plugins: [withoutModuleLoader],
});
writeNotices([...ownChunks, ...packageChunks]);

mkdirSync('dist/completions');
writeFileSync('dist/pages.json', JSON.stringify(pages));
writeFileSync(`dist/${name}.1`, pages.man);
writeFileSync(`dist/completions/${name}.bash`, pages.bash);
writeFileSync(`dist/completions/_${name}`, pages.zsh);
