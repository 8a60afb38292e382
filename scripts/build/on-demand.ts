import { readFileSync } from 'node:fs';
import type { Plugin } from 'rolldown';

const MARK = '// Loaded on demand.';
const SUFFIX = '.on-demand.ts';
const EXPORTED_FUNCTION = /^export (?:async )?function (\w+)/gm;
// What the bundler makes of `loadNow(import('file'))` in CommonJS.
const LOAD_NOW = /\bloadNow\(Promise\.resolve\(\)\.then\(\(\) => (require\("[^"]+"\))\)\)/g;

/**
 * Gives each module that starts with `MARK` a file of its own, which the first call of one of its functions loads.
 * Unlike `await import()`, that works in synchronous code. Importing anything but a function from it fails the build.
 */
export const onDemandPlugin: Plugin = {
  name: 'on-demand',
  resolveId: { filter: { id: /\.on-demand\.ts$/ }, handler: (id) => id },
  load: {
    filter: { id: /\.ts$/ },
    handler(id) {
      const source = readFileSync(id.replace(SUFFIX, '.ts'), 'utf8');
      if (id.endsWith(SUFFIX)) return source;
      return source.startsWith(MARK) ? forwarder(id.replace(/\.ts$/, SUFFIX), source) : undefined;
    },
  },
  renderChunk(code) {
    const replaced = code.replace(LOAD_NOW, '$1');
    if (replaced.includes('loadNow('))
      this.error('The bundler has written an import in a form that is not known here.');
    return replaced;
  },
};

function forwarder(id: string, source: string): string {
  const functions = Array.from(
    source.matchAll(EXPORTED_FUNCTION),
    ([, name]) => `export const ${name} = (...args) => load().${name}(...args);`,
  );
  return ['let loaded;', `const load = () => (loaded ??= loadNow(import(${JSON.stringify(id)})));`, ...functions].join(
    '\n',
  );
}
