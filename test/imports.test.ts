import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../scripts/workspaces';

type Graph = Map<string, string[]>;

const CORE = 'packages/core/src';
const STATIC_IMPORT = /^(?:import|export) (type )?(?:[^;'=]*? from )?'(.+)';/gm;
const LATE_IMPORT = /\b(?:import|getBuiltinModule|loadPackage(?:<.*>)?)\('(.+?)'\)/g;

const sources = [...PACKAGES.map((name) => `packages/${name}/src`), 'scripts'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`),
);

function importsOf(file: string, withTypes: boolean) {
  const text = readFileSync(join(ROOT, file), 'utf8');
  const specifiers = [
    ...[...text.matchAll(STATIC_IMPORT)].filter(([, type]) => withTypes || !type).map((match) => match[2]),
    ...[...text.matchAll(LATE_IMPORT)].map((match) => match[1]),
  ];
  return specifiers.map((specifier) =>
    specifier.startsWith('.')
      ? join(dirname(file), specifier).replace(/\.js$/, '.ts')
      : specifier
          .replace('@npaths/core/internal', `${CORE}/internal.ts`)
          .replace(/^@npaths\/(\w+)(.*)/, 'packages/$1/src$2/index.ts'),
  );
}

const allImports: Graph = new Map(sources.map((file) => [file, importsOf(file, true)]));
const runTimeImports: Graph = new Map(sources.map((file) => [file, importsOf(file, false)]));

/** The shortest chain of imports from a file to one that passes the test, in a list of one or none. */
function chainFrom(graph: Graph, start: string, isGoal: (file: string) => boolean) {
  const chains = new Map([[start, start]]);
  for (const [file, chain] of chains) {
    for (const next of graph.get(file) ?? []) {
      if (isGoal(next)) return [`${chain} -> ${next}`];
      if (!chains.has(next)) chains.set(next, `${chain} -> ${next}`);
    }
  }
  return [];
}

function chainsFromFolder(graph: Graph, folder: string, goal: RegExp) {
  const files = sources.filter((file) => file.startsWith(`${CORE}/${folder}/`));
  expect(files).not.toEqual([]);
  return files.flatMap((file) => chainFrom(graph, file, (next) => goal.test(next)));
}

const DISK = /^(node:(fs|fs\/promises|child_process|worker_threads)|koffi|execa)$/;

test('no imports form a circle, not even those of types', () => {
  expect(sources.flatMap((file) => chainFrom(allImports, file, (next) => next === file))).toEqual([]);
});

test('moves reaches no other package', () => {
  expect(chainsFromFolder(allImports, 'moves', /^packages\/(?!core\/)/)).toEqual([]);
});

test('the planner loads nothing that can reach the disk', () => {
  expect(chainsFromFolder(runTimeImports, 'moves/plan', DISK)).toEqual([]);
});

test('the same search does find the disk from a command', () => {
  expect(chainFrom(runTimeImports, 'packages/nrename/src/main.ts', (next) => DISK.test(next))).toHaveLength(1);
});

/** In each list, a folder imports only those before it. */
const LAYERS = Object.entries({
  'core/src': 'paths system platform files moves library',
  'core/src/moves': 'plan disk journal check apply recover',
  'content/src': 'text table header',
  'kit/src': 'numbers template companions select cli',
  'nseq-missing/src': 'list counters sequences report',
}).map(([parent, names]) => names.split(' ').map((name) => `packages/${parent}/${name}/`));

test.for(LAYERS)('imports between folders run one way: %s', (folders) => {
  const layerOf = (file: string) => folders.findIndex((folder) => file.startsWith(folder));
  const upwards = [...allImports].flatMap(([file, imports]) =>
    imports.filter((next) => layerOf(file) !== -1 && layerOf(next) > layerOf(file)).map((next) => `${file} -> ${next}`),
  );
  expect(folders.filter((folder) => !sources.some((file) => file.startsWith(folder)))).toEqual([]);
  expect(upwards).toEqual([]);
});
